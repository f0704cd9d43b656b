using System.Diagnostics;
using System.Runtime.ExceptionServices;
using MinPlus.Laws;

namespace MinPlus.Sampling;

/// <summary>Shares samples among threads, each of which claims a few milliseconds of work at a time.</summary>
internal sealed class SamplerTeam(Forest forest, TreeShape shape, ulong seed, int threads, CancellationToken cancellation) : IDisposable
{
    private const int MostInClaim = 1 << 12;

    // Samples that go to a receiver are held in order, this many at a time.
    private const int MostInBatch = 1 << 20;

    private static readonly TimeSpan ClaimTime = TimeSpan.FromMilliseconds(1);

    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private long _claimed;
    private long _done;
    private ExceptionDispatchInfo? _failure;

    public Histogram Run(long first, long count, Action<ReadOnlySpan<ulong>>? receiver, IProgress<double>? progress)
    {
        Tally[] tallies = [.. Enumerable.Range(0, threads).Select(_ => new Tally(forest.Coding))];
        ulong[]? batch = receiver is null ? null : new ulong[Math.Min(count, MostInBatch)];
        for (long start = 0, size; start < count; start += size)
        {
            size = Math.Min(count - start, batch?.Length ?? count);
            (long from, long length, _claimed) = (first + start, size, 0);
            Thread[] workers = [.. tallies.Select(tally => new Thread(() => Work(from, length, tally, batch)) { IsBackground = true })];
            Array.ForEach(workers, worker => worker.Start());
            foreach (Thread worker in workers)
            {
                while (!worker.Join(TimeSpan.FromMilliseconds(100)))
                {
                    progress?.Report((double)Interlocked.Read(ref _done) / count);
                }
            }

            cancellation.ThrowIfCancellationRequested();
            _failure?.Throw();
            receiver?.Invoke(batch.AsSpan(0, (int)size));
        }

        progress?.Report(1);
        Array.ForEach(tallies[1..], tallies[0].Add);
        return tallies[0].ToHistogram();
    }

    public void Dispose() => _stop.Dispose();

    private void Work(long first, long count, Tally tally, ulong[]? batch)
    {
        try
        {
            // Made on its own thread, a sampler's scratch shares no cache line with another's.
            TreeSampler sampler = forest.NewSampler(shape, seed, _stop.Token);
            var scratch = new ulong[MostInClaim];
            for (int claim = 1; !_stop.IsCancellationRequested && Interlocked.Add(ref _claimed, claim) - claim is long at && at < count;)
            {
                long start = Stopwatch.GetTimestamp();
                int length = (int)Math.Min(claim, count - at);
                Span<ulong> keys = batch is null ? scratch.AsSpan(0, length) : batch.AsSpan((int)at, length);
                sampler.Fill(first + at, keys);
                foreach (ulong key in keys)
                {
                    tally.Add(key);
                }

                Interlocked.Add(ref _done, length);
                claim = Stopwatch.GetElapsedTime(start) < ClaimTime ? Math.Min(2 * claim, MostInClaim) : claim;
            }
        }
        catch (Exception error)
        {
            // The first failure stops the others, and reaches the caller.
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
            _stop.Cancel();
        }
    }
}
