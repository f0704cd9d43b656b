namespace MinPlus.Benchmarks;

/// <summary>A group of measurements that can be run alone.</summary>
internal interface ISection
{
    string Name { get; }

    void Run(Bench bench);
}
