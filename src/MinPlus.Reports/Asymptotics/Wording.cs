using MinPlus.Reports.Pages;

namespace MinPlus.Reports.Asymptotics;

/// <summary>What the questions share in drawing their conclusions.</summary>
internal static class Wording
{
    public const string AuffingerCable = "Auffinger and Cable (2017)";
    public const string Paper = "Mendonça (2026)";
    public const string NoBars = "The errors are smaller than the markers and lines.";

    private const string Unsettled = "These numbers do not settle the question; try a greater --max-depth.";

    /// <summary>A headline whose conclusion stands only if the numbers bear it out.</summary>
    public static Statement Conclusion(string numbers, bool holds, string conclusion) =>
        Statement.Evidence($"{numbers} {(holds ? conclusion : Unsettled)}") with { IsHeadline = true };

    /// <summary>Whether gaps fall in size at every step, and to at most half.</summary>
    public static bool Closes(IEnumerable<double> gaps) => gaps.Select(Math.Abs).ToArray() is [var first, .., var last] sizes
        && last <= first / 2 && sizes.Zip(sizes.Skip(1)).All(pair => pair.Second < pair.First);
}
