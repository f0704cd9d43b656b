using MinPlus.Laws;
using MinPlus.Numerics;

namespace MinPlus.Exact;

/// <summary>Runs the integer recursion and its check, within the limits of memory and time.</summary>
internal static class ExactEngine
{
    /// <summary>The relative change to a check's inputs: 32 units in the last place.</summary>
    public const double Nudge = 1.0 / (1L << 48);

    /// <summary>Without an explicit cap, a law may need this many values.</summary>
    public const int MostValues = 1 << 25;

    // About ten minutes, in values held summed over the levels.
    private const double MostWork = 2e10;

    // The masses, the transform at twice their length and a snapshot, for the run and for its check.
    private const int BytesPerValue = 2 * 4 * sizeof(double);

    private const int Head = 1024;

    public static IEnumerable<ComputedLaw> Laws(MinPlusProcess process, long[] depths, LawOptions options) =>
        Climb(process, depths, CheckedRoom(process, depths[^1], options.BufferBits), options);

    /// <summary>Whether the whole law fits in memory, and takes no more than about a minute.</summary>
    public static bool Reaches(MinPlusProcess process, long depth) =>
        new SupportForecast(process).AdvanceTo(depth) is { Length: <= MostValues, Work: <= MostWork / 10 } forecast
        && forecast.Length * BytesPerValue <= 0.8 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>One run without a check, as for a leaf table.</summary>
    public static LatticeDistribution Run(MinPlusProcess process, long depth, LawOptions options, bool direct = false)
    {
        Room room = CheckedRoom(process, depth, options.BufferBits);
        if (direct && room.Length * room.Work > 2e13)
        {
            throw new InputException("Direct sums over this many values would take hours. Leave out --no-fft, or lower --buffer-bits.");
        }

        IntegerRecursion run = direct ? new(process, room.Cap, new DirectConvolver()) : Start(process, room, isCheck: false);
        run.AdvanceTo(depth, level => options.Progress?.Report((double)level / depth), options.CancellationToken);
        return run.Snapshot();
    }

    /// <summary>Round-off that a check could hide by chance grows about linearly with the levels.</summary>
    public static double RelativeFloor(long steps) => 2e-15 * (steps + 1);

    private static IntegerRecursion Start(MinPlusProcess process, Room room, bool isCheck)
    {
        var convolver = new FourierConvolver(Head, floorFactor: isCheck ? 4 : 1);
        return new IntegerRecursion(process, room.Cap, convolver, isCheck ? Nudge : 0) { AccurateLength = Head }.Expecting(room.Length);
    }

    private static IEnumerable<ComputedLaw> Climb(MinPlusProcess process, long[] depths, Room room, LawOptions options)
    {
        IntegerRecursion main = Start(process, room, isCheck: false), check = Start(process, room, isCheck: true);
        foreach (long depth in depths)
        {
            (LatticeDistribution Law, double Growth) Reach(IntegerRecursion run, Action<long>? onLevel)
            {
                double below = double.NaN;
                if (process.Probability > 0.5 && depth > 0)
                {
                    run.AdvanceTo(depth - 1, onLevel, options.CancellationToken);
                    below = run.Snapshot().Moments.LogMean;
                }

                run.AdvanceTo(depth, onLevel, options.CancellationToken);
                LatticeDistribution law = run.Snapshot();
                return (law, law.Moments.LogMean - below);
            }

            var (first, second) = Pair.Run(
                options.Threads, () => Reach(main, level => options.Progress?.Report((double)level / depths[^1])), () => Reach(check, null));
            double floor = RelativeFloor(main.Steps);
            double growthFloor = (floor * (1 + Math.Abs(first.Law.Moments.LogMean))) + first.Law.MomentFloor.LogMean;
            yield return new ComputedLaw(depth, LawMethod.Exact, first.Law, second.Law, floor)
            {
                GrowthRate = Estimate.IfFinite(first.Growth, ComputedLaw.ErrorOf(first.Growth, second.Growth, 0) + growthFloor),
                FarTail = value => FarTail.Compute(process, depth, value, options),
            };
        }
    }

    private static Room CheckedRoom(MinPlusProcess process, long depth, int? bufferBits)
    {
        SupportForecast forecast = new SupportForecast(process).AdvanceTo(depth);
        if (bufferBits is null && forecast.Length > MostValues)
        {
            throw new InputException($"The exact law at depth {Depths.Text(depth)} needs more than 2^25 values, which is too large for memory. "
                + "Use law --method deep, or keep only the small values with --buffer-bits.");
        }

        ulong step = process.Leaves.Step;
        int cap = bufferBits is int bits ? (int)Math.Max(2, (((1UL << bits) - 1) / step) + 1) : 2 * MostValues;
        double length = Math.Min(cap, forecast.Length), bytes = length * BytesPerValue, available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > 0.8 * available)
        {
            throw new InputException($"The exact law needs {NumberText.Brief(bytes / 1e9)} GB of memory, "
                + $"and there are {NumberText.Brief(available / 1e9)}. Lower --buffer-bits, or use law --method deep.");
        }

        double work = Math.Min(forecast.Work, Math.Max(length, 1000) * Math.Min(depth, Settling.Levels(process.Probability)));
        if (work > MostWork)
        {
            throw new InputException($"The exact law at depth {Depths.Text(depth)} would take hours. Use law --method deep.");
        }

        return new Room(cap, (int)length, work);
    }

    // The first value that is not held, the most that are expected, and their number summed over the levels.
    private readonly record struct Room(int Cap, int Length, double Work);
}
