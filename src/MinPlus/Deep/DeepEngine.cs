using MinPlus.Exact;
using MinPlus.Laws;
using MinPlus.Numerics;

namespace MinPlus.Deep;

/// <summary>Runs the grid recursion and its check, and refines both until they agree within the tolerance.</summary>
internal sealed class DeepEngine(MinPlusProcess process, long lastDepth, LawOptions options)
{
    /// <summary>The most levels that are computed rather than extrapolated. They take about an hour.</summary>
    public const double MostLevels = 1e11;

    // Refinement goes on while an attempt takes less than about three seconds, or ten times the first attempt.
    private const double AmpleWork = 4e10;

    // One refinement gains less than this on a smooth law. A larger gain may be luck, so it must be confirmed by another.
    private const double CredibleGain = 1000;

    private Resolution? _resolution;
    private (DeepRun Main, DeepRun Check)? _runs;

    public static void CheckLimits(MinPlusProcess process, long depth)
    {
        if (DeepRun.LevelsFor(process.Probability, depth) > MostLevels)
        {
            throw new InputException($"At p = {NumberText.Format(process.Probability)} the depth is limited to 1e11. Lower --depth.");
        }
    }

    /// <summary>The law at the next depth. Depths must ascend.</summary>
    /// <exception cref="ComputationException">No resolution within reach meets the tolerance.</exception>
    public ComputedLaw LawAt(long depth)
    {
        _resolution ??= Resolution.For(process.Probability, DeepRun.LevelsFor(process.Probability, depth), options.Tolerance);
        double previous = 0, best = double.PositiveInfinity, budget = 0;
        while (true)
        {
            Resolution resolution = _resolution;
            (DeepRun main, DeepRun check) = _runs ??=
                Pair.Run(options.Threads, () => new DeepRun(process, resolution), () => new DeepRun(process, resolution.Check()));
            ComputedLaw? law = Attempt(main, check, depth);
            double error = law is null ? double.PositiveInfinity : RelativeError(law);
            if (law is not null && Math.Max(error, previous / CredibleGain) <= options.Tolerance)
            {
                return law;
            }

            (best, previous) = (Math.Min(best, Math.Max(error, previous / CredibleGain)), error);
            (budget, _runs) = (budget > 0 ? budget : Math.Max(AmpleWork, 10 * main.Work), null);
            _resolution = (main.Work < budget || error <= options.Tolerance) && resolution.Finer() is { } finer ? finer : throw Lumpy(depth, best);
        }
    }

    // Moments near zero are held to an absolute error instead. A mean that is infinite has no error.
    private static double RelativeError(ComputedLaw law)
    {
        static double Relative(Estimate? estimate, double least) =>
            estimate is { } known ? known.Error / Math.Max(Math.Abs(known.Value), least) : double.PositiveInfinity;
        double ofMean = double.IsInfinity(law.Main.Moments.LogMean) ? 0 : Relative(law.LogMean, 1);
        return Math.Max(ofMean, Math.Max(Relative(law.MeanLog, 1), Relative(law.VarLog, 0.1)));
    }

    // The two runs can agree in one moment by chance, but hardly in all. So each gets the largest shift of ln X that any of them shows.
    private static Moments Margin(Moments main, Moments check)
    {
        double width = 2 * Math.Sqrt(main.VarLog + 1e-4);
        double[] shifts = [main.MeanLog - check.MeanLog, main.LogMean - check.LogMean, (main.VarLog - check.VarLog) / width];
        double shift = 2 * shifts.Where(double.IsFinite).Append(0).Max(Math.Abs);
        return new Moments(shift * main.Mean, 2 * shift * main.Variance, shift, shift, Recent(shift, main) * Math.Min(width, 1));
    }

    // The part of a shift that was made on the last stretch of the way, and so bears on the law's present shape and speed.
    private static double Recent(double shift, Moments moments) => shift / Math.Max(1, moments.MeanLog / 10);

    private ComputedLaw? Attempt(DeepRun main, DeepRun check, long depth)
    {
        // The work up to a depth grows about like its 0.6th power.
        double levels = DeepRun.LevelsFor(process.Probability, lastDepth);
        void Report(long level) => options.Progress?.Report(Math.Min(1, Math.Pow(level / levels, 0.6)));
        try
        {
            var (first, second) = Pair.Run(
                options.Threads,
                () => main.Reach(depth, Report, options.CancellationToken),
                () => check.Reach(depth, null, options.CancellationToken));
            Moments moments = first.Law.Moments, margin = Margin(moments, second.Law.Moments);
            double floor = main.RelativeFloor, growthFloor = (floor * first.Growth) + Recent(margin.LogMean + first.Law.MomentFloor.LogMean, moments);
            return new ComputedLaw(depth, LawMethod.Deep, first.Law, second.Law, floor)
            {
                GrowthRate = Estimate.IfFinite(first.Growth, ComputedLaw.ErrorOf(first.Growth, second.Growth, 0) + growthFloor),
                MomentMargin = margin,
                FarTail = value => FarTail.Compute(process, depth, value, options),
            };
        }
        catch (UnresolvedException)
        {
            return null;
        }
    }

    private static ComputationException Lumpy(long depth, double best)
    {
        string remedy = best < 1e-2
            ? $"The best relative error was {NumberText.Brief(best)}: accept it with --tolerance, or use simulate."
            : "Use simulate, or a smaller depth.";
        return new ComputationException($"The law at depth {Depths.Text(depth)} is too lumpy for the deep engine's grid, "
            + $"as happens for p near 1 and for leaves that are far apart or near a lattice. {remedy}");
    }
}
