namespace MinPlus.Benchmarks;

internal sealed class SweepSection : ISection
{
    public string Name => "sweep";

    public void Run(Bench bench) => Console.Error.WriteLine($"The {Name} section is not available yet.");
}
