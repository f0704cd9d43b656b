namespace MinPlus.Laws;

/// <summary>The mass of <paramref name="Width"/> consecutive whole values, which share it equally.</summary>
internal readonly record struct Bin(ulong First, ulong Width, double Mass);
