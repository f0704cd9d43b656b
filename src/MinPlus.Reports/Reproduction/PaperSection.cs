using MinPlus.Reports.Figures;
using MinPlus.Reports.Pages;

namespace MinPlus.Reports.Reproduction;

/// <summary>A part of the paper: the runs that it rests on, and how its tables and figures follow from them.</summary>
internal sealed record PaperSection(string Name, string Title, IEnumerable<Setting> Settings, Func<Runs, IEnumerable<Part>> Parts)
{
    public const string LinesAndMarkers = "Lines are computed; markers are our samples, with one standard error.";

    /// <summary>A line through computed values, and markers at the sampled ones.</summary>
    public static Mark[] Series(IEnumerable<(double X, Quantity Y)> points, Ink ink, string? label = null)
    {
        (double X, Quantity Y)[] all = [.. points];
        return
        [
            new Curve([.. all.Select(point => new Point(point.X, point.Y.Computed.Value))]) { Ink = ink, Width = 0.8 },
            new Markers([.. all.Select(point => new Point(point.X, point.Y.Sampled))]) { Ink = ink, Label = label },
        ];
    }
}
