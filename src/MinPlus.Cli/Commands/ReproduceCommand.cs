using System.CommandLine;
using MinPlus.Cli.Flags;
using MinPlus.Reports.Reproduction;

namespace MinPlus.Cli.Commands;

internal sealed class ReproduceCommand : Command
{
    private readonly Flag<long> _samples =
        new("--samples", "M", "The samples of each run, from 100 to 1e8. [default: 1e5]", text => FlagText.Whole(text, 100, 1e8), Published.Samples);

    private readonly Flag<ulong> _seed = new("--seed", "S", "Fixes the samples; decimal or 0x. [default: 1]", FlagText.Seed, 1);
    private readonly Option<bool> _paperSplit = new("--paper-split")
    {
        Description = "Simulate as many levels as the paper does, up to 25. This takes many minutes.",
    };

    public ReproduceCommand(Terminal terminal)
        : base("reproduce", "Redoes the tables and figures of the min-plus paper, beside the published values.")
    {
        var report = new ReportFlags(this, ReproductionReport.SectionNames);
        Array.ForEach<Option>([_samples, _seed, _paperSplit], Add);
        SetAction(arguments =>
        {
            var sampling = new SamplingChoice(_samples.Read(arguments), _seed.Read(arguments), arguments.GetValue(_paperSplit));
            report.Write(arguments, terminal, options => ReproductionReport.Make(sampling, options));
        });
    }
}
