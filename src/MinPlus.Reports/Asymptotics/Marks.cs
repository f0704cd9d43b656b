using MinPlus.Reports.Figures;

namespace MinPlus.Reports.Asymptotics;

internal static class Marks
{
    /// <summary>Markers with a thin line through them, to guide the eye.</summary>
    public static Mark[] Joined(IEnumerable<Point> points, Ink ink, string? label = null)
    {
        Point[] all = [.. points];
        return [new Curve(all) { Ink = ink, Width = 0.6 }, new Markers(all) { Ink = ink, Label = label }];
    }
}
