using MinPlus.Sampling;

namespace MinPlus.Sweeps;

/// <summary>Samples what a cell lacks, in stretches that each last about as long as may be lost.</summary>
internal sealed class CellJob(Checkpoints checkpoints, SimulationPlan plan, int threads, double checkpointSeconds)
{
    // The first stretches are short, and grow by this factor until the speed is known. They are saved together.
    private const int Growth = 16;

    private double? _secondsPerUnit;

    public Cell Cell => checkpoints.Cell;

    public Checkpoints Checkpoints => checkpoints;

    public SimulationPlan Plan => plan;

    /// <summary>The units that the shard has not yet saved.</summary>
    public long UnitsLeft(Shard shard) => checkpoints.ListGaps(shard).Sum(gap => gap.Count);

    /// <summary>A forecast of the time that some units take.</summary>
    /// <exception cref="ComputationException">The few trial samples behind the forecast have failed.</exception>
    public double Forecast(long units)
    {
        try
        {
            return units == 0 ? 0 : (_secondsPerUnit ??= plan.SecondsPerUnit) * Math.Ceiling((double)units / threads);
        }
        catch (ComputationException error)
        {
            throw new ComputationException($"{Cell.Name} cannot be sampled. {error.Message}", error);
        }
    }

    /// <summary>Returns once the shard's share is on disk.</summary>
    public void Fill(Shard shard, SweepMeter meter)
    {
        while (checkpoints.VerifyGaps(shard.SlicesOf(Cell)) is [var gap, ..])
        {
            Fill(gap, meter);
        }
    }

    private void Fill(Stretch gap, SweepMeter meter)
    {
        Batch? unsaved = null;
        for (long next = gap.First, size = threads; next < gap.End;)
        {
            var stretch = new Stretch(next, next + Math.Min(size, gap.End - next));
            meter.Begin(Forecast(stretch.Count));
            Batch batch = Batch.Of(stretch, plan.Run(stretch.First, stretch.Count));
            (unsaved, next) = (unsaved?.Then(batch) ?? batch, stretch.End);
            if (next == gap.End || unsaved.Elapsed.TotalSeconds >= checkpointSeconds / Growth)
            {
                checkpoints.Save(unsaved);
                unsaved = null;
            }

            // A whole number of units for each thread, so that none idles at the end of a stretch.
            double factor = Math.Min(Growth, checkpointSeconds / batch.Elapsed.TotalSeconds);
            size = threads * Math.Max(1, (long)(factor * stretch.Count / threads));
        }
    }
}
