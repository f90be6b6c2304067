package evac

var Align = align
