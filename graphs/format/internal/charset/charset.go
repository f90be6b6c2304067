// Package charset turns the bytes of a text file into UTF-8.
package charset

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// marks lists UTF-32 before UTF-16, whose mark is a prefix of it.
var marks = []struct {
	bytes    string
	encoding encoding.Encoding
}{
	{"\xef\xbb\xbf", unicode.UTF8BOM},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// Evident returns the encoding that the start of a file shows, by a byte-order
// mark or by the zero bytes of UTF-16, or nil if it shows none.
func Evident(head []byte) encoding.Encoding {
	for _, mark := range marks {
		if bytes.HasPrefix(head, []byte(mark.bytes)) {
			return mark.encoding
		}
	}
	head = head[:min(len(head), 512)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	// ASCII in UTF-16 has zeros on one side only; a binary file has them on both.
	for side, order := range []unicode.Endianness{unicode.BigEndian, unicode.LittleEndian} {
		if zeros[side] > len(head)/8 && zeros[1-side] <= zeros[side]/16 {
			return unicode.UTF16(order, unicode.IgnoreBOM)
		}
	}
	return nil
}

// aliases are the names that Windows and Python use and the standards lack.
var aliases = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5",
	"latin-1": "latin1", "utf-8-sig": "utf-8", "macroman": "macintosh", "mac-roman": "macintosh", "mac_roman": "macintosh",
}

// Named returns the encoding with a name such as "windows-1252" or "shift_jis".
func Named(name string) (encoding.Encoding, error) {
	label := strings.ToLower(name)
	if standard, ok := aliases[label]; ok {
		label = standard
	}
	if e, err := htmlindex.Get(label); err == nil {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(label); err == nil && e != nil {
		return e, nil
	}
	return nil, fmt.Errorf(`the encoding %q is unknown; some known ones are "utf-8", "utf-16", "windows-1252" and "shift_jis"`, name)
}

// Reader returns r as UTF-8. The encoding is the one evident in head, which is
// the start of r, or else the named one, or else UTF-8.
func Reader(r io.Reader, head []byte, name string) (io.Reader, error) {
	e, err := choose(head, name)
	if e == nil {
		return r, err
	}
	return e.NewDecoder().Reader(r), nil
}

// choose returns nil for UTF-8 that needs no decoding.
func choose(head []byte, name string) (e encoding.Encoding, err error) {
	if name != "" {
		if e, err = Named(name); err != nil {
			return nil, err
		}
	}
	if evident := Evident(head); evident != nil {
		return evident, nil
	}
	if e == unicode.UTF8 {
		return nil, nil
	}
	return e, nil
}

// Decode returns a whole file as UTF-8, choosing the encoding as [Reader] does.
// Code pages cannot be told apart with certainty, so bytes that do not fit are
// an error that names their line.
func Decode(data []byte, name string) (string, error) {
	e, err := choose(data, name)
	if err != nil {
		return "", err
	}
	if e == nil && utf8.Valid(data) {
		return string(data), nil
	}
	if e != nil {
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	text := string(data)
	bad := strings.IndexRune(text, utf8.RuneError)
	if bad < 0 {
		return text, nil
	}
	line := 1 + max(strings.Count(text[:bad], "\n"), strings.Count(text[:bad], "\r"))
	if name == "" {
		name = "UTF-8"
	}
	return "", fmt.Errorf(`line %d is not valid %s; name the file's code page, as in encoding="windows-1252" or encoding="shift_jis"`, line, name)
}
