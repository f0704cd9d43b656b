using System.Text.Json.Nodes;

namespace MinPlus.Tests.Reports;

/// <summary>One small run of each report, made when a test first asks for it.</summary>
public sealed class WrittenReports : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, string> _summaries = [];

    public string Summary(string command)
    {
        if (!_summaries.TryGetValue(command, out string? summary))
        {
            string small = command == "reproduce" ? "--samples 2000" : "--max-depth 3000";
            _summaries[command] = summary = ToolRun.Of($"{command} {small} --out", _scratch[command]).Succeeded().Output;
        }

        return summary;
    }

    public string Folder(string command)
    {
        _ = Summary(command);
        return _scratch[command];
    }

    public string Text(string command, string file) => File.ReadAllText(Path.Join(Folder(command), file));

    public Dictionary<string, string>[] Table(string command, string name) => Csv.Rows(Text(command, $"tables/{name}.csv"));

    public JsonNode Manifest(string command) => Assert.IsType<JsonObject>(JsonNode.Parse(Text(command, "manifest.json")));

    public void Dispose() => _scratch.Dispose();
}

[CollectionDefinition(nameof(WrittenReports))]
public sealed class SharedReports : ICollectionFixture<WrittenReports>;
