package testkit

import "math"

// ChiSquared reports whether counts fit a distribution, given as relative
// weights. A true sampler fails about once in 30,000 seeds. An outcome that is
// not in the distribution always fails.
func ChiSquared(observed map[string]int, expected map[string]float64) (fits bool) {
	var draws, total float64
	for outcome, n := range observed {
		if expected[outcome] == 0 {
			return false
		}
		draws += float64(n)
	}
	for _, weight := range expected {
		total += weight
	}
	var statistic, bins, rareSeen, rareDue float64
	for outcome, weight := range expected {
		seen, due := float64(observed[outcome]), draws*weight/total
		if due < 5 { // Too rare for the statistic, so these share a bin.
			rareSeen, rareDue = rareSeen+seen, rareDue+due
			continue
		}
		statistic, bins = statistic+(seen-due)*(seen-due)/due, bins+1
	}
	if rareDue > 0 {
		statistic, bins = statistic+(rareSeen-rareDue)*(rareSeen-rareDue)/max(rareDue, 5), bins+1
	}
	// The cube root of the statistic is close to normal (Wilson and Hilferty).
	freedom := max(bins-1, 1)
	variance := 2 / (9 * freedom)
	return math.Cbrt(statistic/freedom) < 1-variance+4*math.Sqrt(variance)
}
