namespace MinPlus.Benchmarks;

internal sealed class RuleSection : ISection
{
    public string Name => "rule";

    public void Run(Bench bench) => Console.Error.WriteLine($"The {Name} section is not available yet.");
}
