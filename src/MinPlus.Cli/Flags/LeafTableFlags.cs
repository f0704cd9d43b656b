using System.CommandLine;
using MinPlus.Files;

namespace MinPlus.Cli.Flags;

/// <summary>The flags that take leaves from a file.</summary>
internal sealed class LeafTableFlags
{
    private readonly Flag<string?> _path = CommonFlags.Path("--leaf-table", "FILE", "Leaves from a file. Without --leaves it means --leaves table.");

    public LeafTableFlags(Command command, Terminal terminal)
    {
        Terminal = terminal;
        command.Add(_path);
    }

    public Terminal Terminal { get; }

    /// <summary>The table's leaves as they stand at each p and q, or null if no table was given.</summary>
    public Func<double, double, Leaves>? Read(ParseResult arguments) => _path.Read(arguments) is { } path ? (p, _) => LeafTableReader.Read(path, p) : null;
}
