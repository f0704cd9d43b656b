using System.Runtime.CompilerServices;

namespace MinPlus.Tests.Support;

internal static class Near
{
    public static void Relative(double expected, double? actual, double tolerance, [CallerArgumentExpression(nameof(actual))] string? what = null) =>
        Assert.True(
            Math.Abs(actual - expected ?? double.NaN) <= tolerance * Math.Abs(expected),
            Invariant($"{what} is {actual}, not {expected} within {tolerance}."));

    public static void Relative(
        double expected, Estimate? actual, double tolerance, [CallerArgumentExpression(nameof(actual))] string? what = null) =>
        Relative(expected, actual?.Value, tolerance, what);

    /// <summary>Asserts that the stated error reaches the truth, which is itself known to a relative <paramref name="slack"/>.</summary>
    public static void Covers(double truth, Estimate? actual, double slack = 0, [CallerArgumentExpression(nameof(actual))] string? what = null) =>
        Assert.True(
            Math.Abs(actual?.Value - truth ?? double.NaN) <= actual?.Error + (slack * Math.Abs(truth)),
            Invariant($"{what} is {actual?.Value} with error {actual?.Error}, which misses {truth}."));
}
