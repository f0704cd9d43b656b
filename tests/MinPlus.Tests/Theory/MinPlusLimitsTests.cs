using MinPlus.Theory;

namespace MinPlus.Tests.Theory;

public sealed class MinPlusLimitsTests
{
    [Fact]
    public void TheCriticalAmplitudeIsTheMeanOfBetaOnItsScale()
    {
        Near.Relative(1.2091995761561452, MinPlusLimits.CriticalAmplitude, 1e-15);
        Near.Relative(10 * 1.2091995761561452, 2 * MinPlusLimits.LogScale(400, q: 0.75) / 3, 1e-15);
    }

    [Theory]
    [InlineData(-2)]
    [InlineData(0)]
    [InlineData(1e-13)]
    [InlineData(0.5)]
    [InlineData(2)]
    public void TheWindowsAtomIsTheLimitOfLemmaOne(double c) =>
        Near.Relative(1e6 * Lemmas.ProbabilityOfOne(0.5 - (c / 1e6), 1_000_000), MinPlusLimits.WindowAtom(c), 1e-4);

    [Fact]
    public void TheScalesOffTheCriticalPointHaveTheirClosedForms()
    {
        Near.Relative(Math.PI / 10, MinPlusLimits.GrowthRate(0.56), 1e-14);
        Near.Relative(Math.PI * Math.PI, MinPlusLimits.SubcriticalLogScale(11.0 / 24), 1e-14);
    }

    [Theory]
    [InlineData(0.5, 1.040288)]
    [InlineData(1, 0.899580)]
    [InlineData(2, 0.700518)]
    [InlineData(0, 1.2091996)]
    public void TheContinuumLimitMatchesAnIndependentSolution(double c, double amplitude) =>
        Assert.Equal(amplitude, ContinuumLimit.Amplitude(c), 1e-6);

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void AtTheCriticalPointTheContinuumLimitIsBeta(double level) =>
        Assert.Equal(Math.PI * Math.Sqrt(level / 3), ContinuumLimit.Quantile(0, level), 1e-12);

    [Fact]
    public void FarBelowTheCriticalPointTheContinuumLimitIsTheStationaryLaw() =>
        Near.Relative(MinPlusLimits.SubcriticalLogScale(0.45) / 10 / 3, ContinuumLimit.Quantile(5, Math.Pow(Math.Sin(Math.PI / 6), 2)), 1e-4);

    [Fact]
    public void ArgumentsOutOfRangeAreRefused() => Assert.All(
        (Func<double>[])
        [
            () => MinPlusLimits.LogScale(-1), () => MinPlusLimits.LogScale(1, q: 2), () => MinPlusLimits.WindowAtom(double.NaN),
            () => MinPlusLimits.GrowthRate(0.4), () => MinPlusLimits.SubcriticalLogScale(0.5), () => ContinuumLimit.Amplitude(6),
            () => ContinuumLimit.Amplitude(double.NaN), () => ContinuumLimit.Quantile(1, 1.5),
        ],
        call => Assert.Throws<ArgumentOutOfRangeException>(() => call()));
}
