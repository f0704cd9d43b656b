namespace MinPlus.Reports.Figures;

internal enum Symbol
{
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
    Plus,
    Star,
}

/// <summary>A colour, as 0xRRGGBB, with the symbol that tells it apart in grey print.</summary>
internal readonly record struct Ink(uint Rgb, Symbol Symbol = Symbol.Circle)
{
    // Okabe and Ito's colours for colour-blind readers, without their yellow, which is faint on white.
    private static readonly uint[] Palette = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000];

    public static Ink Black => new(0x000000);

    public static Ink Grey => new(0x808080);

    public static Ink White => new(0xFFFFFF);

    /// <summary>The ink of a series, counted from 0. The first 49 all differ.</summary>
    public static Ink Series(int index) => new(Palette[index % Palette.Length], (Symbol)((index + (index / Palette.Length)) % Palette.Length));
}
