namespace MinPlus;

internal static class Depths
{
    /// <summary>A depth as the <c>--depth</c> flag takes it.</summary>
    public static string Text(long depth) => depth == TreeProcess.InfiniteDepth ? "inf" : Invariant($"{depth}");
}
