using MathNet.Numerics;
using MinPlus.Deep;
using MinPlus.Exact;
using MinPlus.Laws;

namespace MinPlus.Models;

/// <summary>Gives each depth of a min-plus process to the engine that suits it.</summary>
internal static class EngineChoice
{
    // Within these the exact engine takes about a second.
    private const double QuickLength = 1 << 22;
    private const double QuickWork = 6e7;

    // Above this p the deep engine needs so fine a grid that it is the slower wherever the exact one reaches.
    private const double Sharp = 0.98;

    // So many values can be combined pair by pair in about a second.
    private const int FewAtoms = 4000;

    // A restart of the deep engine costs little when the next depth is this many times the last.
    private const int RestartRatio = 8;

    public static IEnumerable<ComputedLaw> Laws(MinPlusProcess process, long[] depths, LawOptions options)
    {
        if (depths[^1] == TreeProcess.InfiniteDepth && process.Probability >= 0.5)
        {
            throw new InputException("The law has a limit only for p below 1/2. Give a finite --depth.");
        }

        if (options is { Method: LawMethod.Deep, BufferBits: not null })
        {
            throw new InputException("--buffer-bits caps the exact engine. The deep engine needs no cap, so leave it out.");
        }

        if (process is { Probability: 1, Leaves.Values: [> 0 and ulong leaf] } && options.BufferBits is null)
        {
            return depths.Select(depth => Doubling(leaf, depth));
        }

        int quick = options.BufferBits is not null || process.Leaves.Values is [0] ? depths.Length
            : options.Method == LawMethod.Deep ? 0
            : QuickCount(process, depths);
        if (quick < depths.Length && options.Method != LawMethod.Deep && HasFewAtoms(process.Leaves, depths[^1]))
        {
            return RuleEngine.Laws(process, depths, options);
        }

        int exact = options.Method == LawMethod.Exact ? depths.Length : quick;
        if (exact < depths.Length)
        {
            DeepEngine.CheckLimits(process, depths[^1]);
        }

        return (exact > 0 ? ExactEngine.Laws(process, depths[..exact], options) : []).Concat(DeepLaws(process, depths[exact..], options));
    }

    private static int QuickCount(MinPlusProcess process, long[] depths)
    {
        var forecast = new SupportForecast(process);
        bool IsQuick(long depth) => forecast.AdvanceTo(depth) is { Length: <= QuickLength, Work: <= QuickWork };
        return depths.TakeWhile(depth => IsQuick(depth) || (process.Probability > Sharp && ExactEngine.Reaches(process, depth))).Count();
    }

    // Far-apart leaves make a long lattice, but a small tree has few sums. Its children choose up to 2^(depth - 1) leaves, with repeats.
    private static bool HasFewAtoms(Leaves leaves, long depth) => leaves is { PowerTail: null, Values.Length: <= FewAtoms and int count }
        && (depth == 0 || (depth <= 14 && SpecialFunctions.Binomial((1 << (int)(depth - 1)) + count, count) <= FewAtoms));

    private static IEnumerable<ComputedLaw> DeepLaws(MinPlusProcess process, long[] depths, LawOptions options)
    {
        DeepEngine? engine = null;
        for (int i = 0; i < depths.Length; i++)
        {
            engine = engine is null || depths[i] / RestartRatio > depths[i - 1] ? new DeepEngine(process, depths[^1], options) : engine;
            ComputedLaw law;
            try
            {
                law = engine.LawAt(depths[i]);
            }
            catch (ComputationException) when (options.Method == LawMethod.Auto && ExactEngine.Reaches(process, depths[i]))
            {
                (law, engine) = (ExactEngine.Laws(process, [depths[i]], options).Single(), null);
            }

            yield return law;
        }
    }

    // With p = 1 and equal leaves nothing is random.
    private static ComputedLaw Doubling(ulong leaf, long depth)
    {
        var point = new PointDistribution(leaf, depth);
        return new ComputedLaw(depth, LawMethod.Exact, point, point, ExactEngine.RelativeFloor(0))
        {
            GrowthRate = depth > 0 ? new Estimate(Math.Log(2), 1e-16) : null,
        };
    }
}
