using System.CommandLine;

namespace MinPlus.Cli.Commands;

internal sealed class SweepCommand : Command
{
    public SweepCommand(Terminal terminal)
        : base("sweep", "Not available yet.")
    {
        SetAction(_ =>
        {
            terminal.Say("minplus: sweep is not available yet.");
            return Tool.Failed;
        });
    }
}
