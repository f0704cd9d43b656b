using System.CommandLine;

namespace MinPlus.Cli.Commands;

internal sealed class ExtrapolateCommand : Command
{
    public ExtrapolateCommand(Terminal terminal)
        : base("extrapolate", "Not available yet.")
    {
        SetAction(_ =>
        {
            terminal.Say("minplus: extrapolate is not available yet.");
            return Tool.Failed;
        });
    }
}
