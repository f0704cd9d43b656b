using System.CommandLine.Parsing;
using System.Diagnostics;
using MinPlus.Cli;

namespace MinPlus.Tests.Support;

/// <summary>What one command line did.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Messages)
{
    /// <summary>Runs a command line in this process. It is split at spaces, outside double quotes; further arguments are taken whole.</summary>
    public static ToolRun Of(string line, params string[] more)
    {
        using StringWriter output = new(), messages = new();
        int code = Tool.Run(
            [.. CommandLineParser.SplitCommandLine(line), .. more], new Terminal(output, messages, TestContext.Current.CancellationToken));
        return new ToolRun(code, output.ToString(), messages.ToString());
    }

    /// <summary>The rows of a command that must succeed.</summary>
    public static Dictionary<string, string>[] Rows(string line, params string[] more) =>
        Csv.Rows(Of(line, [.. more, "--format", "csv"]).Succeeded().Output);

    /// <summary>Describes a real process of the tool, with its output captured.</summary>
    public static ProcessStartInfo StartInfo(string line, params string[] more) =>
        new("dotnet", [typeof(Tool).Assembly.Location, .. CommandLineParser.SplitCommandLine(line), .. more])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    /// <summary>Runs a real process to its end, after doing something to it.</summary>
    public static ToolRun OfProcess(ProcessStartInfo start, Action<Process>? meanwhile = null)
    {
        using Process process = Process.Start(start) ?? throw new InvalidOperationException($"{start.FileName} did not start.");
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(), messages = process.StandardError.ReadToEndAsync();
            meanwhile?.Invoke(process);
            Assert.True(process.WaitForExit(TimeSpan.FromMinutes(5)), "The process hangs.");
            return new ToolRun(process.ExitCode, output.Result, messages.Result);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public ToolRun Succeeded()
    {
        Assert.True(ExitCode == 0, Invariant($"Exit code {ExitCode}: {Messages}"));
        return this;
    }

    /// <summary>Asserts a short message that holds the given words, with no result and no stack trace.</summary>
    public void Refused(int exitCode, params string[] words)
    {
        Assert.True(ExitCode == exitCode, Invariant($"Exit code {ExitCode}: {Messages}"));
        Assert.Empty(Output);
        Assert.InRange(Messages.Trim().Split('\n').Length, 1, 2);
        Assert.DoesNotContain("Exception", Messages, StringComparison.Ordinal);
        Assert.All(words, word => Assert.Contains(word, Messages, StringComparison.Ordinal));
    }
}
