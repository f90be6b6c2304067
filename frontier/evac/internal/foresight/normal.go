package foresight

import (
	"math"
	"sync"

	"github.com/kuwari/kuwari/internal/portable"
)

// The normal distribution is tabulated from -reach to reach, at so many points for each unit.
const reach, density = 8, 32

// A normalTable holds the natural logarithm of the chance that a standard normal number is below each point.
type normalTable [2*reach*density + 2]float64

var normals = sync.OnceValue(func() *normalTable {
	var table normalTable
	// The tail beyond the table, and then the midpoint rule.
	const parts = 8
	sum := portable.Exp(-reach*reach/2) / (reach + 1.0/reach)
	for i := range table {
		table[i] = portable.Log(sum / (math.Sqrt2 * math.SqrtPi))
		for k := range parts {
			z := float64((float64(i*parts+k)+0.5)/(parts*density)) - reach
			sum += float64(portable.Exp(-z*z/2) / (parts * density))
		}
	}
	return &table
})

// below returns about the natural logarithm of the chance that a standard normal number is below z.
func (table *normalTable) below(z float64) float64 {
	switch {
	case z >= reach:
		return 0
	case z > -reach:
		at := float64((z + reach) * density)
		i := int(at)
		return table[i] + float64((at-float64(i))*(table[i+1]-table[i]))
	}
	return table[0] - float64((float64(z*z)-reach*reach)/2)
}

// fits returns the logarithm of the mean of e^(tilt × x) where x is at most slack, and 0
// elsewhere. The number x is normal, with the mean 0 and some deviation.
func (table *normalTable) fits(slack, tilt, deviation float64) float64 {
	tilt = float64(tilt * deviation)
	return float64(tilt*tilt/2) + table.below(float64(slack*(1/deviation))-tilt)
}

// hazard returns how far the mean of a standard normal number falls if it must be below z.
func hazard(z float64) float64 {
	if z < 1-reach {
		return -z - 1/z
	}
	return portable.Exp(-float64(z*z/2)-normals().below(z)) / (math.Sqrt2 * math.SqrtPi)
}
