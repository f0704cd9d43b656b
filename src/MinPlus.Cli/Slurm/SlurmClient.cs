using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace MinPlus.Cli.Slurm;

/// <summary>Talks to Slurm through its own commands.</summary>
internal sealed class SlurmClient(string sbatch, string squeue)
{
    /// <exception cref="InputException">Slurm is absent.</exception>
    public static SlurmClient Find() => new(Locate("sbatch"), Locate("squeue"));

    /// <summary>Submits a job, and gives its number.</summary>
    /// <remarks>The options go on the command line too, since variables such as SBATCH_PARTITION outrank the script's.</remarks>
    public string Submit(SlurmJob job) =>
        Lines(sbatch, ["--parsable", .. job.Options], job.Script).LastOrDefault()?.Split(';')[0] is { Length: > 0 } id && id.All(char.IsAsciiDigit)
            ? id
            : throw new ComputationException("sbatch gave no job number. See with squeue whether it took the job.");

    /// <summary>The user's array tasks of this name that are waiting or running.</summary>
    public (string ArrayId, int Task)[] LiveTasks(string name)
    {
        string[] query = ["--noheader", "--array", $"--user={Environment.UserName}", $"--name={name}", "--states=PD,CF,R,S", "--format=%F %K"];
        return
        [
            .. from line in Lines(squeue, query, input: "")
               let words = line.Split(' ')
               where words is [_, { Length: > 0 } task] && task.All(char.IsAsciiDigit)
               select (words[0], int.Parse(words[1], CultureInfo.InvariantCulture)),
        ];
    }

    private static string Locate(string command)
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        return folders.Select(folder => Path.Join(folder, command)).FirstOrDefault(File.Exists) ?? throw new InputException(
            $"--slurm needs {command}, which is not on the PATH. Run this on the cluster's login node, or see the job with --print-script.");
    }

    private static string[] Lines(string command, string[] arguments, string input)
    {
        var start = new ProcessStartInfo(command, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
        };
        using Process process = Process.Start(start) ?? throw new ComputationException($"{command} did not start.");
        Task<string> output = process.StandardOutput.ReadToEndAsync(), messages = process.StandardError.ReadToEndAsync();
        try
        {
            process.StandardInput.Write(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It has refused its options without reading the script, and its message says why.
        }

        process.WaitForExit();
        static string[] Split(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return process.ExitCode == 0
            ? Split(output.Result)
            : throw new ComputationException(
                Invariant($"{Path.GetFileName(command)} failed with code {process.ExitCode}. {string.Join("; ", Split(messages.Result))}"));
    }
}
