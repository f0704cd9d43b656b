using System.CommandLine;

namespace MinPlus.Cli.Commands;

internal sealed class ModelsCommand : Command
{
    public ModelsCommand(Terminal terminal)
        : base("models", "Not available yet.")
    {
        SetAction(_ =>
        {
            terminal.Say("minplus: models is not available yet.");
            return Tool.Failed;
        });
    }
}
