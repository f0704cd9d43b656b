using System.Text.Json.Nodes;
using MinPlus.Reports.Reproduction;

namespace MinPlus.Tests.Reports;

[Collection(nameof(WrittenReports))]
public sealed class ReproduceTests(WrittenReports reports)
{
    private const string Command = "reproduce";

    [Fact]
    public void ItHoldsThePapersSevenTablesAndEightFigures()
    {
        string page = reports.Text(Command, "index.html");
        Assert.All(Enumerable.Range(1, 7), number => Assert.Contains($"<figcaption>Table {number}.", page, StringComparison.Ordinal));
        Assert.All(Enumerable.Range(1, 8), number => Assert.Contains($"<figcaption>Figure {number}.", page, StringComparison.Ordinal));
    }

    [Fact]
    public void OnlyTheCappedRowsAndTheRationalExtrapolationDiffer()
    {
        IEnumerable<string> differing =
            from path in Directory.GetFiles(Path.Join(reports.Folder(Command), "tables"), "*.csv").Order(StringComparer.Ordinal)
            from row in Csv.Rows(File.ReadAllText(path))
            from cell in row
            where cell.Value == "differs"
            select row.GetValueOrDefault("quantity") ?? $"{row["prob"]} {row["depth"]} {cell.Key}";
        string[] expected =
        [
            "Bulirsch-Stoer limit on the paper's own points", "(ln E X)/N at p = 0.7, N = 40", "(ln E X)/N at p = 0.7, N = 48",
            "0.7 40 mean_verdict", "0.7 40 variance_verdict", "0.7 48 mean_verdict", "0.7 48 variance_verdict",
        ];
        Assert.Equal(expected, differing);
        Assert.All(
            ["2.33e7, and we compute 1.501e8", "9.75e8, and we compute 6.227e9", "1.18, and we compute 0.5908", "Our own samples fit"],
            words => Assert.Contains(words, reports.Summary(Command), StringComparison.Ordinal));
    }

    [Fact]
    public void ATableCutAtTheCapGivesThePublishedMeans()
    {
        Dictionary<string, string>[] rows = [.. reports.Table(Command, "supercritical-cap").Where(row => row["prob"] == "0.7")];
        Assert.Equal(2, rows.Length);
        Assert.All(rows, row => Near.Relative(row.Number("published"), row.Number("cut_mean"), 0.005));

        // The reference tool's own table keeps 0.035% of the mass.
        Assert.All(rows, row => Near.Relative(3.5e-4, row.Number("kept"), 0.01));
    }

    [Fact]
    public void ASmallCapMovesTheCriticalMeanAndThePapersDoNot()
    {
        Dictionary<string, Dictionary<string, string>> caps = reports.Table(Command, "cap").ToDictionary(row => row["buffer_bits"]);
        Assert.InRange(caps["12"].Number("shift"), -1, -1e-3);
        Assert.InRange(caps["20"].Number("shift"), -1e-11, 1e-11);

        // Round-off hides this mass, so the stated error must reach the one from positive sums.
        Dictionary<string, string> hidden = caps["16"];
        double tail = MinPlusProcess.Critical.LawAt(35).Tail(1 << 16)?.Value ?? double.NaN;
        Near.Covers(tail, new Estimate(hidden.Number("mass_above_cap"), hidden.Number("mass_above_cap_error")));
    }

    [Fact]
    public void TheFitsMatchIndependentOnes()
    {
        double[] onExactValues = [.. reports.Table(Command, "extrapolation").Select(row => row.Number("limit_computed"))];
        Assert.Equal([1.06153, 1.13442, 1.195], onExactValues, (a, b) => Math.Abs(a - b) < 5e-4);
        double[] onTheirs = [.. reports.Table(Command, "extrapolation-text").Skip(1).Select(row => row.Number("computed"))];
        Assert.Equal([1.05985, 0.00744, 1.26351, 0.04882, 0.591], onTheirs, (a, b) => Math.Abs(a - b) < 1e-3 * a);
    }

    // Were the published errors too large or too small, the distances would not have a spread of about 1.
    [Theory]
    [InlineData("mean")]
    [InlineData("variance")]
    [InlineData("max")]
    public void ThePublishedValuesScatterAsTheirStandardErrorsSay(string column)
    {
        double[] distances =
        [
            .. from table in (string[])["critical", "subcritical", "bernoulli"]
               from row in reports.Table(Command, table)
               where row[$"{column}_distance"].Length > 0
               select row.Number($"{column}_distance"),
        ];
        Assert.Equal(35, distances.Length);
        Assert.InRange(Math.Sqrt(distances.Average(distance => distance * distance)), 0.6, 1.5);
    }

    [Fact]
    public void TheManifestsSeedsRepeatTheSamples()
    {
        JsonNode run = Assert.Single(reports.Manifest(Command)["runs"]?.AsArray() ?? [], run => (double?)run?["prob"] == 0.3) ?? new JsonObject();
        string flags = $"--prob 0.3 --depth {run["depth"]} --exact-levels {run["exact_levels"]} --samples {run["samples"]} --seed {run["seed"]}";
        Assert.Equal(ToolRun.Rows($"simulate {flags}")[0]["mean"], reports.Table(Command, "subcritical")[2]["mean_sampled"]);
    }

    [Fact]
    public void NeitherOtherSectionsNorThreadsChangeANumber()
    {
        using var scratch = new Scratch();
        ToolRun.Of("reproduce --samples 2000 --only subcritical --threads 1 --out", scratch.Folder).Succeeded();
        Assert.Equal(reports.Text(Command, "tables/subcritical.csv"), File.ReadAllText(scratch["tables/subcritical.csv"]));
        Assert.Equal(2, Directory.GetFiles(scratch["tables"]).Length);
    }

    [Fact]
    public void ThePapersSplitTakesThePapersLevels()
    {
        using var scratch = new Scratch();
        ToolRun.Of("reproduce --samples 100 --only critical --paper-split --out", scratch.Folder).Succeeded();
        JsonArray runs = JsonNode.Parse(File.ReadAllText(scratch["manifest.json"]))?["runs"]?.AsArray() ?? [];
        Assert.Equal([0, 20, 20, 20, 35, 35, 35, 35, 35, 35, 35], runs.Select(run => (int?)run?["exact_levels"]));
    }

    [Fact]
    public void TheDrawnTreeIsTheSimulatorsOwn()
    {
        foreach (ulong seed in Enumerable.Range(0, 20).Select(seed => (ulong)seed))
        {
            Histogram roots = MinPlusProcess.Critical.Simulate(TreeSection.Depth, new() { Samples = 5, Seed = seed }).Histogram;
            Assert.Equal(
                roots.Values.Zip(roots.Counts).SelectMany(pair => Enumerable.Repeat((int)pair.First, (int)pair.Second)),
                Enumerable.Range(0, 5).Select(number => TreeSection.Sample(seed, number)[^1][0].Value).Order());
        }
    }

    [Fact]
    public void TheStoredPointsAreTheMeansOfTheArchivedRuns()
    {
        string folder = Repository.Shared("published/critical");
        Assert.All(Published.ExtrapolatedPoints, point =>
        {
            Dictionary<string, string>[] rows = Csv.Rows(File.ReadAllText(Path.Join(folder, $"N{point.Depth}_M100000_p0.5_K35.hist.csv")));
            Near.Relative(rows.Sum(row => row.Number("count") * Math.Log(row.Number("value"))) / Published.Samples, point.MeanLog, 1e-12);
        });
    }
}
