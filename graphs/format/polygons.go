package format

var polygonReaders []reader
