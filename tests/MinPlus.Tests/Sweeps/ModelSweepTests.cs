using static MinPlus.Tests.Sweeps.SweepCheck;

namespace MinPlus.Tests.Sweeps;

public sealed class ModelSweepTests : IDisposable
{
    private const string Pools = "sweep --depth 70 --method pool --pools 5 --pool-size 2000 --seed 1";

    private readonly Scratch _scratch = new();

    private string Runs => _scratch["runs"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("--depth 6", "--model", "resistance")]
    [InlineData("--depth 6 --exact-levels 3", "--model", "resistance")]
    [InlineData("--depth 9 --exact-levels 5", "--model", "hipster")]
    [InlineData("--depth 9 --exact-levels 5", "--model", "distance")]
    [InlineData("--depth 6 --exact-levels 2", "--model", "derrida-retaux")]
    [InlineData("--depth 6", "--leaves", "-1.5:0.3,0.25:0.7")]
    [InlineData("--depth 5", "--rule", "p: a*b; 1-p: 1-(1-a)*(1-b)", "--leaves", "0.5:1")]
    [InlineData("--depth 5", "--rule", "p: a+b; 1-p: max(a,b)", "--leaves", "zipf:2")]
    [InlineData("--depth 7 --exact-levels 3", "--rule", "1-p: a+b; p: min(a,b)")]
    [InlineData("--depth 70 --exact-levels 6", "--method", "pool", "--pools", "5", "--pool-size", "2000")]
    [InlineData("--depth 40", "--model", "resistance", "--method", "pool", "--pools", "2", "--tail", "1")]
    public void ShardsOfAnyModelMergeToARunOfSimulate(string lists, params string[] flags)
    {
        foreach (string shard in (string[])["3/3", "1/3", "2/3"])
        {
            ToolRun.Of($"sweep {lists} --prob 0.5,0.3 --samples 1003 --shard {shard}", [.. flags, "--out", Runs]).Succeeded();
        }

        ToolRun.Of("merge", Runs).Succeeded();
        MatchesSimulate(Runs, 2, flags);
    }

    [Fact]
    public void AModelsOwnLeavesMayFollowAnAddedProbability()
    {
        const string line = "sweep --model derrida-retaux --depth 5 --samples 500";
        ToolRun.Of($"{line} --prob 0.2 --out", Runs).Succeeded();
        ToolRun.Of($"{line} --prob 0.3 --leaves 0:0.5,2:0.5 --out", Runs).Refused(2, "--leaves");
        ToolRun.Of($"{line} --prob 0.3 --out", Runs).Succeeded();
        MatchesSimulate(Runs, 2, "--model", "derrida-retaux");
    }

    [Theory]
    [InlineData("--model resistance", "--model hipster", "--model 'resistance', not 'hipster'")]
    [InlineData("--rule 1:a+b", "--rule 1:a*b", "--rule '1:a+b', not '1:a*b'")]
    [InlineData("", "--rule 1:a*b", "no --rule")]
    [InlineData("", "--method pool", "--method 'tree', not 'pool'")]
    [InlineData("--method pool --pools 2", "--method pool --pools 3", "--pools '2', not '3'")]
    [InlineData("--method pool --pool-size 500", "--method pool", "--pool-size '500'")]
    public void AnotherModelOrMethodIsRefusedByName(string first, string second, string difference)
    {
        ToolRun.Of($"sweep --depth 3 --samples 100 {first} --out", Runs).Succeeded();
        ToolRun.Of($"sweep --depth 3 --samples 100 {second} --out", Runs).Refused(2, difference);
        ToolRun.Of($"sweep --depth 4 --samples 100 {second} --out", Runs).Refused(2, difference);
    }

    [Fact]
    public void MoreSamplesRunThePoolsAgain()
    {
        ToolRun.Of($"{Pools} --samples 1000 --out", Runs).Succeeded();
        Assert.Contains("cannot be extended", ToolRun.Of($"{Pools} --samples 4000 --out", Runs).Succeeded().Messages, StringComparison.Ordinal);
        Assert.Equal("4000", Results(Runs)[0]["samples"]);
        MatchesSimulate(Runs, 1, "--method", "pool", "--pools", "5", "--pool-size", "2000");
    }

    // One snapshot is damaged after the kill, so one pool starts again and the other is resumed.
    [Fact]
    public void AKilledPoolGoesOnFromItsLastLevel()
    {
        string[] flags = ["--method", "pool", "--pools", "2", "--pool-size", "30000"];
        string line = $"sweep --depth 10000 --samples 100 --seed 1 --threads 2 --checkpoint 0.02 {string.Join(' ', flags)} --out";
        string[] Snapshots() => Directory.Exists(Runs) ? Directory.GetFiles(Runs, "*.pool", SearchOption.AllDirectories) : [];
        ToolRun.OfProcess(ToolRun.StartInfo(line, Runs), process =>
        {
            WaitUntil(() => Directory.Exists(Path.Join(Runs, "state", "cells")) && Snapshots().Length == 2, "both snapshots");
            process.Kill();
        });
        File.WriteAllText(Snapshots()[0], "damage");
        Assert.Single(ToolRun.Of(line, Runs).Succeeded().Messages.Split('\n'), message => message.Contains("damaged", StringComparison.Ordinal));
        Assert.Empty(Snapshots());
        MatchesSimulate(Runs, 1, flags);
    }

    [Fact]
    public void SmallPoolsGetTheWarningOfSimulate()
    {
        ToolRun run = ToolRun.Of("sweep --depth 70 --method pool --pool-size 20 --samples 200 --out", Runs).Succeeded();
        Assert.Contains("bias", run.Messages, StringComparison.Ordinal);
    }

    [Fact]
    public void AHistogramThatNoMemoryCouldMergeIsRefused()
    {
        ToolRun.Of("sweep --model resistance --depth 8 --samples 1e13 --shard 1/1000 --out", Runs).Refused(2, "memory");
        Assert.Empty(_scratch.Names);
    }
}
