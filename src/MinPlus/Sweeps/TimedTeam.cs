using System.Diagnostics;
using System.Runtime.ExceptionServices;
using MinPlus.Sampling;

namespace MinPlus.Sweeps;

/// <summary>Samples consecutive trees on several threads until a checkpoint is due.</summary>
/// <remarks>A thread finishes whatever it has claimed, so the trees that are done have no holes, and the clock decides only where they end.</remarks>
internal sealed class TimedTeam(SimulationPlan plan, Stretch gap, TimeSpan time, IProgress<long> progress, CancellationToken cancellation)
    : IDisposable
{
    private const int MostInClaim = 1 << 12;

    private static readonly TimeSpan ClaimTime = TimeSpan.FromMilliseconds(1);

    // An interruption brings the checkpoint forward, unless the trees in hand take longer than this.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource _stop = new();
    private readonly long _start = Stopwatch.GetTimestamp();
    private long _claimed;
    private ExceptionDispatchInfo? _failure;

    private long Done => Math.Min(Interlocked.Read(ref _claimed), gap.Count);

    /// <summary>Gives a stretch from the start of the gap, of at least one tree.</summary>
    public Batch Run(int mostThreads)
    {
        using CancellationTokenRegistration onInterrupt = cancellation.Register(() => _stop.CancelAfter(Grace));
        int threads = (int)Math.Min(mostThreads, gap.Count);
        Task<Counts?>[] workers = [.. Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning))];
        while (!Task.WaitAll(workers, TimeSpan.FromMilliseconds(100)))
        {
            progress.Report(Done);
        }

        _failure?.Throw();
        Counts counts = Sum([.. workers.Select(worker => worker.Result).OfType<Counts>()]);
        Stretch done = gap with { End = gap.First + Done };
        return new Batch(done, Stopwatch.GetElapsedTime(_start), threads, plan.Forest.Coding, ArePools: false, [counts]);
    }

    public void Dispose() => _stop.Dispose();

    private static Counts Sum(Counts[] parts) => parts is [var single]
        ? single
        : Sum([.. parts.Chunk(2).AsParallel().Select(pair => pair is [var first, var second] ? first.Plus(second) : pair[0])]);

    private Counts? Work()
    {
        try
        {
            TreeSampler sampler = plan.Forest.NewSampler(plan.Shape, plan.Seed, _stop.Token);
            (var tally, var keys) = (new SortingTally(), new ulong[MostInClaim]);
            for (int claim = 1; Interlocked.Add(ref _claimed, claim) - claim is long at && at < gap.Count;)
            {
                long start = Stopwatch.GetTimestamp();
                Span<ulong> claimed = keys.AsSpan(0, (int)Math.Min(claim, gap.Count - at));
                sampler.Fill(gap.First + at, claimed);
                tally.Add(claimed);
                _stop.Token.ThrowIfCancellationRequested();
                if (cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(_start) >= time)
                {
                    break;
                }

                claim = Stopwatch.GetElapsedTime(start) < ClaimTime ? Math.Min(2 * claim, MostInClaim) : claim;
            }

            return tally.ToCounts();
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
            _stop.Cancel();
            return null;
        }
    }
}
