using static MinPlus.Tests.Sweeps.SweepCheck;

namespace MinPlus.Tests.Sweeps;

public sealed class SweepTests : IDisposable
{
    private const string Small = "sweep --depth 6,9 --prob 0.5,0.48 --exact-levels 2";

    private readonly Scratch _scratch = new();

    private string Runs => _scratch["runs"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--depth 0,5:9:4 --prob 0.5,0.48", "--tail 3 --quantile 0.5", 6)]
    [InlineData("--depth 12,14 --exact-levels 9 --q 0.1,0.5", "", 4)]
    [InlineData("--depth 8,10 --window 0.5,1", "--leaves four", 4)]
    [InlineData("--depth 52 --exact-levels 50 --prob 0.7", "--leaves 6:0.5,9:0.5", 1)]
    [InlineData("--depth 4", "--leaves zipf:1.5", 1)]
    [InlineData("--depth 6 --exact-levels 2", "--leaves 0:0.2,6:0.5,9:0.3", 1)]
    public void EachCellIsARunOfSimulate(string lists, string flags, int cells)
    {
        string printed = Sweep($"sweep {lists} {flags} --samples 3000 --seed 1 --format csv").Output;
        MatchesSimulate(Runs, cells, flags.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(File.ReadAllText(Path.Join(Runs, "results.csv")), printed.ReplaceLineEndings("\n"));
        Assert.Equal(cells, Results(Runs).DistinctBy(row => row["seed"]).Count());
    }

    // The expected seed comes from Python's hashlib, by the recipe in docs/sweeps.md.
    [Fact]
    public void ACellsSeedFollowsTheDocumentedRecipe()
    {
        Sweep($"{Small} --samples 10 --seed 7");
        Assert.Equal(("N6_p0.5", "5940106206261942", "7"), (Results(Runs)[0]["cell"], Results(Runs)[0]["seed"], Results(Runs)[0]["sweep_seed"]));
    }

    [Fact]
    public void AddingCellsChangesNoOtherAndTakesTheFoldersSeed()
    {
        Sweep("sweep --depth 6 --exact-levels 2 --samples 2000");
        (string seed, string checkpoint) = (Results(Runs)[0]["sweep_seed"], Assert.Single(Checkpoints(Runs)));
        byte[] saved = File.ReadAllBytes(checkpoint);
        Sweep("sweep --depth 9 --exact-levels 2 --samples 2000");
        Sweep("sweep --depth 6,9 --prob 0.48 --exact-levels 2 --samples 2000");

        ToolRun.Of($"{Small} --samples 2000 --seed {seed} --out", _scratch["fresh"]).Succeeded();
        SameResults(_scratch["fresh"], Runs);
        Assert.Equal(saved, File.ReadAllBytes(checkpoint));
        Assert.Equal(2, Directory.GetFiles(Path.Join(Runs, "state", "leaves")).Length);
    }

    [Fact]
    public void ShardsMergeToTheSingleResultWithItsColumns()
    {
        const string line = $"{Small} --samples 1001 --seed 3 --tail 2,5";
        ToolRun.Of($"{line} --out", _scratch["single"]).Succeeded();
        RunShards(line, 5, 4, 1);
        ToolRun.Of("merge", Runs).Refused(1, "Shards 2-3,5 of 5", "N6_p0.5");
        Assert.Empty(Directory.GetFiles(Runs));

        RunShards(line, 5, 2, 3, 5);
        Assert.Equal(4, ToolRun.Rows("merge", Runs).Length);
        SameResults(_scratch["single"], Runs);
        Assert.Contains("cdf_3", ToolRun.Rows("merge --cdf 3 --out", Runs)[0].Keys);
    }

    [Fact]
    public void ShardsShareARaiseAndMayChangeInNumber()
    {
        RunShards($"{Small} --samples 1000 --seed 3", 4, 1, 2, 3, 4);
        const string raised = $"{Small} --samples 3000";
        Assert.All(["1/4", "2/4", "3/4", "4/4"], shard => Assert.Equal(4 * 500, SamplesLeft(raised, Runs, "--shard", shard)));
        RunShards(raised, 4, 2);
        ToolRun.Of("merge", Runs).Refused(1, "Shards 1,3-4 of 4");
        RunShards(raised, 3, 3, 1);
        ToolRun.Of("merge", Runs).Refused(1, "Shard 2 of 3");
        RunShards(raised, 3, 2);
        ToolRun.Of("merge", Runs).Succeeded();
        MatchesSimulate(Runs, 4);
        Assert.All(Results(Runs), row => Assert.Equal("3000", row["samples"]));
    }

    [Fact]
    public void MoreShardsThanSamplesStillMerge()
    {
        RunShards("sweep --depth 3,4 --samples 2 --seed 1", 5, 1, 2, 3, 4, 5);
        ToolRun.Of("merge", Runs).Succeeded();
        MatchesSimulate(Runs, 2);
    }

    [Fact]
    public void ATableIsKnownByItsContentsAndMergeDoesNotNeedIt()
    {
        const string line = "sweep --depth 5 --samples 2000 --seed 1 --leaf-table";
        ToolRun.Of("precompute --levels 4 --out", _scratch["table.csv"]).Succeeded();
        Sweep(line, _scratch["table.csv"], "--shard", "1/2");
        ToolRun.Of(line, _scratch.Write("other.csv", "value,prob\n1,0.5\n2,0.5\n"), "--out", Runs).Refused(2, "--leaf-table");
        File.Move(_scratch["table.csv"], _scratch["moved.csv"]);
        Sweep(line, _scratch["moved.csv"], "--shard", "2/2");

        File.Move(_scratch["moved.csv"], _scratch["gone.csv"]);
        Directory.Move(Runs, _scratch["elsewhere"]);
        Assert.Equal("9", Assert.Single(ToolRun.Rows("merge", _scratch["elsewhere"]))["effective_depth"]);
        MatchesSimulate(_scratch["elsewhere"], 1, "--leaf-table", _scratch["gone.csv"]);
    }

    [Fact]
    public void AFailingCellStopsNoOtherAndIsNeverPassedOff()
    {
        ToolRun.Of("sweep --depth 1 --prob 0,1 --leaves 1e19:1 --out", Runs).Refused(1, "N1_p1 cannot be sampled", "2^64");
        Assert.Empty(_scratch.Names);

        // One tree in a thousand overflows, which is too few for the forecast to notice.
        const string huge = "--leaves 1:0.97,1e19:0.03 --samples 2e4 --seed 1";
        ToolRun.Of($"sweep --depth 1 --prob 1,0 {huge} --out", Runs).Refused(1, "N1_p1 failed", "2^64");
        Assert.True(File.Exists(Path.Join(Runs, "N1_p0.hist.csv")));
        ToolRun.Of("merge", Runs).Refused(1, "N1_p1");
        Assert.False(File.Exists(Path.Join(Runs, "results.csv")));

        Assert.Contains("N1_p1", ToolRun.Of("merge --partial", Runs).Succeeded().Messages, StringComparison.Ordinal);
        Assert.Contains("N1_p1", Sweep($"sweep --depth 1 --prob 0 {huge}").Messages, StringComparison.Ordinal);
        Assert.Equal("N1_p0", Assert.Single(Results(Runs))["cell"]);
    }

    [Fact]
    public void ADryRunListsTheCellsAndWritesNothing()
    {
        ToolRun run = Sweep("sweep --depth 20,30 --prob 0.5,0.48 --dry-run --format csv");
        Dictionary<string, string>[] rows = Csv.Rows(run.Output);
        Assert.Equal(["N20_p0.5", "N30_p0.5", "N20_p0.48", "N30_p0.48"], rows.Select(row => row["cell"]));
        Assert.InRange(rows[1].Number("estimated_seconds") / rows[0].Number("estimated_seconds"), 10, 1024);
        Assert.StartsWith("Estimated time", run.Messages, StringComparison.Ordinal);
        Assert.Empty(_scratch.Names);
    }

    [Fact]
    public void TheLimitOnTimeCountsTheShards()
    {
        const string line = "sweep --depth 4 --samples 2e14 --threads 1";
        ToolRun.Of(line, "--out", Runs).Refused(2, "30 days", "more shards");
        Assert.Empty(_scratch.Names);
        Assert.Contains("--array=1-1000", Sweep($"{line} --slurm 1000 --print-script").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--shard 0/4", "--shard", "from 1 to 4")]
    [InlineData("--shard 5/4", "--shard", "from 1 to 4")]
    [InlineData("--shard 3", "--shard", "3/16")]
    [InlineData("--shard 1/1e9", "--shard", "100000")]
    [InlineData("--shard 1/2 --slurm 2", "--slurm", "--shard")]
    [InlineData("--slurm 0", "--slurm")]
    [InlineData("--partition debug", "--partition", "--slurm")]
    [InlineData("--print-script", "--print-script", "--slurm")]
    [InlineData("--slurm 2 --print-script --account \"a b\"", "--account")]
    [InlineData("--checkpoint 0", "--checkpoint")]
    [InlineData("--exact-levels 7", "--exact-levels")]
    [InlineData("--quantile 1", "--quantile")]
    public void BadFlagsAreRefusedBeforeAnythingIsWritten(string flags, params string[] words)
    {
        ToolRun.Of($"sweep --depth 6,9 {flags} --out", Runs).Refused(2, words);
        Assert.Empty(_scratch.Names);
    }

    [Fact]
    public void OtherPeoplesFilesAreLeftAlone()
    {
        string results = _scratch.Write("results.csv", "mine");
        ToolRun.Of(Small).Refused(2, "--out");
        ToolRun.Of(Small, "--out", _scratch.Folder).Refused(2, "results.csv", "--out");
        ToolRun.Of(Small, "--out", results).Refused(2, "results.csv", "--out");
        ToolRun.Of(Small, "--out", Path.Join(results, "runs")).Refused(2, "--out");
        ToolRun.Of("merge", _scratch.Folder).Refused(2, "holds no sweep");
        ToolRun.Of("merge").Refused(2, "one folder");
        Assert.Equal(["results.csv"], _scratch.Names);
        Assert.Equal("mine", File.ReadAllText(results));
    }

    private ToolRun Sweep(string line, params string[] more) => ToolRun.Of(line, [.. more, "--out", Runs]).Succeeded();

    private void RunShards(string line, int count, params int[] numbers) =>
        Array.ForEach(numbers, number => Assert.Empty(Sweep(line, "--shard", Invariant($"{number}/{count}")).Output));
}
