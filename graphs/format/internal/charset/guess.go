package charset

import (
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/transform"
)

// Guess returns "windows-1252" or "shift_jis" for a file that is not Unicode and
// reads as natural text in just one of them. Otherwise it returns "".
func Guess(data []byte) string {
	if Evident(data) != nil || utf8.Valid(data) {
		return ""
	}
	switch western, eastern := looksWestern(data), looksJapanese(data); {
	case western && !eastern:
		return "windows-1252"
	case eastern && !western:
		return "shift_jis"
	}
	return ""
}

func isASCIILetter(data []byte, i int) bool {
	return i >= 0 && i < len(data) && data[i]|0x20 >= 'a' && data[i]|0x20 <= 'z'
}

// looksWestern asks for accents that are scattered among plain letters, and for
// signs that stand outside words. Other alphabets give long runs of high bytes.
func looksWestern(data []byte) bool {
	run := 0
	for i, b := range data {
		if b < utf8.RuneSelf {
			run = 0
			continue
		}
		if _, size := utf8.DecodeRune(data[i:]); size > 1 {
			return false // It is UTF-8 with damage elsewhere.
		}
		r := charmap.Windows1252.DecodeByte(b)
		switch run++; {
		case run > 3, run == 3 && !isASCIILetter(data, i-3) && !isASCIILetter(data, i+1):
			return false
		case unicode.IsLetter(r) && r != 'ƒ' && r != 'ˆ', strings.ContainsRune("’‘´–—·…\u00a0\u00ad", r):
		case !strings.ContainsRune("€£¥¢“”„«»•°±²³§©®™¡¿×÷¼½¾", r), isASCIILetter(data, i-1) && isASCIILetter(data, i+1):
			return false
		}
	}
	return true
}

// looksJapanese asks for valid pairs that are mostly kana and everyday kanji, and
// not lone pairs inside Latin words, as the ’s of Windows-1252 would be.
func looksJapanese(data []byte) bool {
	if _, err := io.Copy(io.Discard, transform.NewReader(bytes.NewReader(data), strict{japanese.ShiftJIS.NewDecoder()})); err != nil {
		return false
	}
	var common, odd, narrow int
	trail := -1 // the second byte of the last common pair, which may look like a letter
	for i := 0; i < len(data); i++ {
		switch b := data[i]; {
		case b <= utf8.RuneSelf:
		case b >= 0xa0 && b <= 0xdf:
			narrow++
		case b > 0x98, isASCIILetter(data, i+1) && (i-1 != trail && isASCIILetter(data, i-1) || isASCIILetter(data, i+2)):
			odd, i = odd+1, i+1
		default:
			common, trail, i = common+1, i+1, i+1
		}
	}
	return common > odd && 8*common > narrow
}
