using System.Globalization;

namespace MinPlus.Laws;

/// <summary>Rounds root values, so that 1/3 + 2/3 counts as 1 whichever way round-off took it.</summary>
internal static class RealValue
{
    private const int Digits = 13;

    // The powers of ten that a double holds exactly.
    private static readonly double[] Powers =
        [.. Enumerable.Range(0, 23).Select(k => double.Parse(Invariant($"1e{k}"), CultureInfo.InvariantCulture))];

    /// <summary>A whole number as it is, and any other to 13 significant digits.</summary>
    public static double Rounded(double value)
    {
        if (double.IsInteger(value) || !(Math.Abs(value) < Powers[Digits - 1]))
        {
            return value + 0.0;
        }

        int decimals = Digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return decimals < Powers.Length
            ? Math.Round(value * Powers[decimals]) / Powers[decimals]
            : double.Parse(value.ToString("E12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
