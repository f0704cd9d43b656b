using MinPlus.Reports.Pages;
using MinPlus.Reports.Reproduction;

namespace MinPlus.Tests.Reports;

public sealed class ComparisonTests
{
    [Theory]
    [InlineData("1.23", 1.2, 0.01, 2.5)]
    [InlineData("1.23", 1.3, 0.01, -6.5)]
    [InlineData("1.23", 1.2349, 1e-9, 0)]
    [InlineData("1.230", 1.2, 0.01, 2.95)]
    [InlineData("1.2e3", 1000, 50, 3)]
    [InlineData("-12.4", -12, 0.1, -3.5)]
    [InlineData("4.0e-5", 0, 1e-5, 3.95)]
    public void TheDistanceAllowsForRounding(string printed, double computed, double error, double distance) =>
        Assert.Equal(distance, new Comparison(printed, new Quantity(new(computed, 0), null, error)).Distance ?? double.NaN, 1e-9);

    [Theory]
    [InlineData("0.336", "Agrees")]
    [InlineData("0.337", "LastDigit")]
    [InlineData("0.338", "Differs")]
    public void AFormulaMustMatchItsDigits(string printed, string verdict) =>
        Assert.Equal(verdict, new Comparison(printed, Quantity.Exact(0.33647)).Verdict.ToString());

    // At p = 1/2 and N = 1 the root is 1 or 2 with equal chances. At N = 2 it is 1, 2, 3 or 4 with chances 3/8, 2/8, 2/8 and 1/8.
    [Fact]
    public void StandardErrorsComeFromTheLaw()
    {
        Run run = RunOf(new Setting(2));
        double root = Math.Sqrt(Published.Samples), fourth = ((3 * Math.Pow(9, 4)) + 2 + (2 * Math.Pow(7, 4)) + Math.Pow(15, 4)) / Math.Pow(8, 5);
        Near.Relative(Math.Sqrt(71.0 / 64) / root, run.Mean.StandardError, 1e-12);
        Near.Relative(Math.Sqrt(fourth - Math.Pow(71.0 / 64, 2)) / root, run.Variance.StandardError, 1e-12);
        Near.Relative(Math.Sqrt(15.0 / 64) / root, run.Probability(1).StandardError, 1e-12);

        // With half of the leaves 0, a positive root at N = 1 is 2 with chance 1/4, and otherwise 1.
        Quantity? positive = RunOf(new Setting(1, Q: 0.5)).PositiveMean;
        Near.Relative(1.25, positive?.Computed, 1e-12);
        Near.Relative(Math.Sqrt(2 * 3.0 / 16) / root, positive?.StandardError, 1e-12);
    }

    // At N = 1, P(X = 1) = 1 - p. One sample is expected here, so none has the chance 1/e, and five or more the chance 0.00366.
    [Theory]
    [InlineData("<1e-5", -0.3375)]
    [InlineData("1.0e-5", 0)]
    [InlineData("5.0e-5", 2.682)]
    public void ARareCountIsJudgedByItsOwnTail(string printed, double distance) =>
        Assert.Equal(distance, new Comparison(printed, RunOf(new Setting(1, 1 - 1e-5)).Probability(1)).Distance ?? double.NaN, 1e-3);

    [Fact]
    public void AnImpossibleOrTooSmallMaximumDiffers() => Assert.All(
        ["100", "5000"], printed => Assert.Equal(Verdict.Differs, new Comparison(printed, RunOf(new Setting(12, 0.6)).Maximum).Verdict));

    [Fact]
    public void ErrorsAreCarriedThroughAFunction()
    {
        Quantity ratio = Quantity.Of([new(new(6, 0), new(9, 0.3), 0.18), new(new(2, 0), new(3, 0), 0.08)], values => values[0] / values[1]);
        Near.Relative(3, ratio.Computed, 1e-12);
        Near.Relative(3 * 0.05, ratio.StandardError, 1e-8);
        Near.Relative(0.15, ratio.Sampled?.Error, 1e-8);
    }

    [Theory]
    [InlineData("1.04", false)]
    [InlineData("1.06", true)]
    public void TheFindingsFollowFromTheCells(string printed, bool differs)
    {
        TableRow row = new TableRow().Given("depth", "N", 7).Compare("mean", "E X", printed, new Quantity(new(1, 0), null, 0.01));
        Statement finding = Assert.Single(ReproductionReport.Findings([new Section("s", "Title", [new Table("t", "", [row])])]));
        Assert.StartsWith(differs ? "Title:" : "1 of the 1 ", finding.Text, StringComparison.Ordinal);
        Assert.Equal(differs ? ["E X (N = 7) is published as 1.06, and we compute 1"] : [], finding.Items);
    }

    private static Run RunOf(Setting setting) =>
        new(setting, setting.Process.LawAt(setting.Depth), setting.Process.Simulate(setting.Depth, new() { Samples = 100, Seed = 1 }));
}
