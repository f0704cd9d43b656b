using System.CommandLine;
using MinPlus.Numerics;
using MinPlus.Reports.Pages;

namespace MinPlus.Cli.Flags;

/// <summary>The flags of a command that writes a report, and the writing of it.</summary>
internal sealed class ReportFlags
{
    private readonly string _command;
    private readonly Flag<string?> _out = CommonFlags.Path("--out", "DIR", "The folder to write. An earlier report in it is replaced.");
    private readonly Flag<string[]> _only;
    private readonly Flag<int> _threads = CommonFlags.Threads();

    public ReportFlags(Command command, string[] sections)
    {
        _command = command.Name;
        _only = new("--only", "NAME,...", $"Make only these sections: {string.Join(", ", sections)}.", text => Chosen(text, sections), sections);
        Array.ForEach<Option>([_out, _only, _threads], command.Add);
    }

    /// <summary>Checks the flags and the folder, makes the report, writes it and prints its findings.</summary>
    public void Write(ParseResult arguments, Terminal terminal, Func<ReportOptions, Report> make)
    {
        string path = _out.Read(arguments) ?? throw new InputException($"--out is missing. Give the folder to write, as in --out {_command}/.");
        (string[] sections, int threads) = (_only.Read(arguments), _threads.Read(arguments));
        using ReportFolder folder = _out.Blame(() => new ReportFolder(path, _command));
        Report report;
        using (var progress = new ProgressLine(terminal, _command))
        {
            report = make(new ReportOptions(sections, threads, progress, terminal.Cancellation));
            folder.Write(report, terminal.Cancellation);
        }

        foreach (Statement finding in report.Findings)
        {
            terminal.Output.WriteLine($"{finding.Label}. {Markup.Plain(string.Join("\n  ", [finding.Text, .. finding.Items]))}\n");
        }

        terminal.Output.WriteLine($"Wrote {folder.PagePath} in {NumberText.Duration(folder.Seconds)}.");
    }

    private static string[] Chosen(string text, string[] sections)
    {
        string[] names = text.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries);
        return names.Except(sections).FirstOrDefault() is { } unknown
            ? throw new InputException($"{NumberText.Quote(unknown)} is not one of {string.Join(", ", sections)}.")
            : names;
    }
}
