namespace MinPlus.Laws;

/// <summary>The values that a list of weights belongs to.</summary>
internal interface IValues
{
    double this[int index] { get; }
}

/// <summary>The values 0, step, 2 step, ...</summary>
internal readonly struct LatticeValues(double step) : IValues
{
    public double this[int index] => step * index;
}

/// <summary>Values given one by one.</summary>
internal readonly struct ListedValues(double[] values) : IValues
{
    public double this[int index] => values[index];
}
