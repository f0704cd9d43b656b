namespace MinPlus.Benchmarks;

internal sealed class ReaderSection : ISection
{
    public string Name => "reader";

    public void Run(Bench bench) => Console.Error.WriteLine($"The {Name} section is not available yet.");
}
