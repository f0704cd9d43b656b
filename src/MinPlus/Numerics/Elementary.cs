namespace MinPlus.Numerics;

/// <summary>Functions that must stay accurate near zero. The runtime's versions add or subtract 1, and so do not.</summary>
internal static class Elementary
{
    /// <summary>exp(x) - 1.</summary>
    public static double ExpM1(double x) => Math.Abs(x) < 1 ? 2 * Math.Sinh(x / 2) * Math.Exp(x / 2) : Math.Exp(x) - 1;

    /// <summary>ln(1 + x).</summary>
    public static double Log1P(double x) => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);
}
