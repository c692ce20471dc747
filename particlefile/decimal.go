package particlefile

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// powersOfFive lists those that fit in 63 bits.
var powersOfFive = func() (p [28]uint64) {
	p[0] = 1
	for i := 1; i < len(p); i++ {
		p[i] = 5 * p[i-1]
	}
	return p
}()

// parseCommon reads the numbers that fill large files, faster than
// strconv and rounded just as correctly: up to 19 digits, of which 0 to 27 lie after
// the point once any exponent is applied. It reports false for all else.
func parseCommon(s []byte, mark byte) (float64, bool) {
	sign := 1.0
	if len(s) > 0 && s[0] == '-' {
		sign, s = -1, s[1:]
	}
	mantissa, whole := digits(s, 0)
	s = s[whole:]
	places := 0
	if len(s) > 0 && s[0] == mark {
		s = s[1:]
		zeros := 0
		if mantissa == 0 && whole <= 1 { // leading zeros cost no digits
			for zeros < len(s) && s[zeros] == '0' {
				zeros++
			}
			whole = -zeros
		}
		mantissa, places = digits(s, mantissa)
		s = s[places:]
	}
	if whole+places < 1 || whole+places > 19 {
		return 0, false
	}
	if len(s) > 0 {
		if len(s) != 4 || s[0]|0x21 != 'e' || s[1] != '+' && s[1] != '-' { // e, E, d or D, as in e-05
			return 0, false
		}
		exponent, n := digits(s[2:], 0)
		if n != 2 {
			return 0, false
		}
		places += int(exponent) * (int(s[1]) - ',') // '+' and '-' lie either side of ','
	}
	if places < 0 || places >= len(powersOfFive) {
		return 0, false
	}
	return sign * divide(mantissa, places), true
}

// digits appends the digits that start s to the number n, and counts them. The
// number overflows beyond 19 digits.
func digits(s []byte, n uint64) (number uint64, count int) {
	for ; len(s)-count >= 8; count += 8 {
		// Eight at a time: merge neighbouring bytes, then pairs, then fours.
		v := binary.LittleEndian.Uint64(s[count:]) ^ 0x3030303030303030
		if (v|(v+0x7676767676767676))&0x8080808080808080 != 0 {
			break
		}
		v = (10*v + v>>8) & 0x00ff00ff00ff00ff
		v = (100*v + v>>16) & 0x0000ffff0000ffff
		n = 1e8*n + (10000*v+v>>32)&0xffffffff
	}
	for ; count < len(s) && s[count]-'0' < 10; count++ {
		n = 10*n + uint64(s[count]-'0')
	}
	return n, count
}

// divide returns mantissa / 10^places, correctly rounded. One long division gives 62
// or 63 bits of the quotient, and a last bit set for any remainder settles ties.
func divide(mantissa uint64, places int) float64 {
	if mantissa == 0 {
		return 0
	}
	up, down := bits.LeadingZeros64(mantissa), bits.LeadingZeros64(powersOfFive[places])
	mantissa <<= up
	quotient, remainder := bits.Div64(mantissa>>2, mantissa<<62, powersOfFive[places]<<down)
	scale := math.Float64frombits(uint64(1023+down-up-62-places) << 52)
	return float64(int64(quotient|min(remainder, 1))) * scale
}
