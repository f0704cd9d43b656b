using MinPlus.Numerics;

namespace MinPlus.Files;

/// <summary>The keys that minplus appends to the reference tools' headers, which state the process in full.</summary>
internal static class ProcessHeader
{
    public static (string Key, string? Value)[] Pairs(TreeProcess process, long depth) =>
    [
        ("model", process.Model),
        ("prob", NumberText.Format(process.Probability)),
        ("leaf_law", process.Leaves.Name),
        ("leaf_q", process.Leaves.Q is double q ? NumberText.Format(q) : null),
        ("depth", Depths.Text(depth)),
        ("effective_depth", process.EffectiveDepth(depth) is long effective ? Depths.Text(effective) : null),
    ];
}
