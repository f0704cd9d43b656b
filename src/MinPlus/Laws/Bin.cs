namespace MinPlus.Laws;

/// <summary>The mass of <paramref name="Width"/> evenly spaced whole values, which share it equally.</summary>
internal readonly record struct Bin(ulong First, ulong Width, double Mass)
{
    /// <summary>The distance between the values.</summary>
    public ulong Stride { get; init; } = 1;
}
