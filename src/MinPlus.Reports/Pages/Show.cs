using System.Globalization;
using System.Text.RegularExpressions;

namespace MinPlus.Reports.Pages;

/// <summary>Numbers as a page prints them.</summary>
internal static partial class Show
{
    public const string Nothing = "–";

    /// <summary>A number such as <c>-1.5e-4</c>, with a true minus sign and a power of ten.</summary>
    public static string Typeset(string number) => Power().Replace(number, "×10^{$1$2}").Replace('-', '−');

    /// <summary>A number that was chosen, without the round-off of the arithmetic that led to it.</summary>
    public static string Given(double value) => Typeset(value.ToString("0.##########", CultureInfo.InvariantCulture));

    /// <summary>A depth, as a power of ten if it is one.</summary>
    public static string Depth(long depth) => depth >= 100 && Invariant($"{depth}") is var digits && digits.TrimEnd('0') == "1"
        ? Invariant($"10^{{{digits.Length - 1}}}")
        : Given(depth);

    /// <summary>A number to so many significant digits.</summary>
    public static string Number(double? number, int digits)
    {
        if (number is not double value || !double.IsFinite(value))
        {
            return Nothing;
        }

        int exponent = Exponent(value);
        return value == 0 ? "0"
            : exponent is >= -4 and < 6 ? Fixed(value, digits - 1 - exponent)
            : Typeset(value.ToString(Invariant($"e{digits - 1}"), CultureInfo.InvariantCulture));
    }

    /// <summary>The size of a number, rounded up so that it can stand as a bound.</summary>
    public static string Bound(double value, int digits)
    {
        double unit = Math.Pow(10, Exponent(value) + 1 - digits);
        return Number(Math.Ceiling(Math.Abs(value) / unit) * unit, digits);
    }

    public static string Percent(double share) => $"{Number(100 * share, 2)}%";

    /// <summary>Only the digits that the error justifies.</summary>
    public static string Computed(Estimate? estimate, int mostDigits = 7) => estimate is { } known ? Typeset(known.Justified(mostDigits)) : Nothing;

    /// <summary>A value and its standard error, rounded to the error's second digit.</summary>
    public static string Sampled(Estimate? estimate)
    {
        if (estimate is not { Error: > 0 and < double.PositiveInfinity } known)
        {
            return Number(estimate?.Value, 4);
        }

        int exponent = Exponent(Math.Max(Math.Abs(known.Value), known.Error)), power = exponent is >= -4 and < 6 ? 0 : exponent;
        int decimals = power + 1 - Exponent(known.Error);
        string pair = $"{Fixed(known.Value / Math.Pow(10, power), decimals)} ± {Fixed(known.Error / Math.Pow(10, power), decimals)}";
        return power == 0 ? pair : Typeset(Invariant($"({pair})×10^{{{power}}}"));
    }

    public static string Fixed(double value, int decimals) =>
        Typeset(value.ToString(Invariant($"F{Math.Clamp(decimals, 0, 20)}"), CultureInfo.InvariantCulture));

    /// <summary>Items joined as in a sentence.</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [.. { Length: > 0 } first, var last] => $"{string.Join(", ", first)} and {last}",
        var few => string.Concat(few),
    };

    private static int Exponent(double value) => value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value)));

    [GeneratedRegex(@"e\+?(-?)0*(\d+)")]
    private static partial Regex Power();
}
