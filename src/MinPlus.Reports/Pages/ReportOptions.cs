using System.Collections.Concurrent;

namespace MinPlus.Reports.Pages;

/// <summary>What both reports are told.</summary>
/// <param name="Sections">The names of the sections to make.</param>
/// <param name="Threads">The most threads to use, which changes no result.</param>
/// <param name="Progress">Receives the share of the work that is done.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record ReportOptions(IReadOnlyList<string> Sections, int Threads, IProgress<double>? Progress, CancellationToken Cancellation)
{
    public LawOptions ForLaws => new() { Threads = Threads, CancellationToken = Cancellation };

    /// <summary>Computes laws side by side, which keeps more threads busy than one law can. The results keep the order of the jobs.</summary>
    public TResult[] SideBySide<TJob, TResult>(IReadOnlyList<TJob> jobs, Func<TJob, LawOptions, TResult> compute)
    {
        LawOptions each = ForLaws with { Threads = Math.Max(1, Threads / Math.Max(1, jobs.Count)) };
        var results = new TResult[jobs.Count];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, jobs.Count), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation },
            i => results[i] = compute(jobs[i], each));
        return results;
    }
}
