namespace MinPlus.Cli.Slurm;

/// <summary>Writes words so that bash hands them on unchanged.</summary>
internal static class Shell
{
    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    // Control characters are spelt out, since sbatch refuses a script with a carriage return.
    public static string Quote(string word) =>
        IsPlain(word) ? word
        : word.Any(IsControl) ? $"$'{string.Concat(word.Select(Escaped))}'"
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>Whether the word means itself, to bash and in an #SBATCH line.</summary>
    public static bool IsPlain(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-+.,:/@=".Contains(letter));

    private static string Escaped(char letter) => IsControl(letter) || letter is '\\' or '\'' ? Invariant($"\\x{(int)letter:x2}") : $"{letter}";

    private static bool IsControl(char letter) => char.IsAscii(letter) && char.IsControl(letter);
}
