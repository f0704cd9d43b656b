namespace MinPlus.Statistics;

/// <summary>Points close to a value, but clear of its round-off: real values are held to 13 digits, and may have been rounded either way.</summary>
internal static class Beside
{
    public static double Above(double value) => Math.Max(Math.BitIncrement(value), value + Math.Clamp(3e-12 * Math.Abs(value), 1e-300, 0.5));

    public static double Below(double value) => -Above(-value);
}
