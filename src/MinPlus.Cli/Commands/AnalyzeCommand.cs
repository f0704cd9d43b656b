using System.CommandLine;

namespace MinPlus.Cli.Commands;

internal sealed class AnalyzeCommand : Command
{
    public AnalyzeCommand(Terminal terminal)
        : base("analyze", "Not available yet.")
    {
        SetAction(_ =>
        {
            terminal.Say("minplus: analyze is not available yet.");
            return Tool.Failed;
        });
    }
}
