using System.CommandLine;

namespace MinPlus.Cli.Commands;

internal sealed class MergeCommand : Command
{
    public MergeCommand(Terminal terminal)
        : base("merge", "Not available yet.")
    {
        SetAction(_ =>
        {
            terminal.Say("minplus: merge is not available yet.");
            return Tool.Failed;
        });
    }
}
