using System.Text;

namespace MinPlus.Files;

/// <summary>The <c># key=value  key=value</c> line with which a file describes itself.</summary>
/// <remarks>Readers split it at spaces and at <c>=</c>, so values carry those, and anything else unusual, percent-encoded.</remarks>
internal static class HeaderLine
{
    /// <summary>Pairs without a value are left out.</summary>
    public static string Format(IEnumerable<(string Key, string? Value)> pairs) =>
        "# " + string.Join("  ", pairs.Where(pair => pair.Value is not null).Select(pair => $"{pair.Key}={Escape(pair.Value ?? "")}"));

    /// <summary>The pairs of a line. The first of repeated keys counts.</summary>
    public static Dictionary<string, string> Parse(string line)
    {
        Dictionary<string, string> pairs = [];
        foreach (string word in line.Split([' ', '\t', '#'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.Split('=', 2) is [{ Length: > 0 } key, var value])
            {
                pairs.TryAdd(key, Uri.UnescapeDataString(value));
            }
        }

        return pairs;
    }

    private static string Escape(string value) => string.Concat(Encoding.UTF8.GetBytes(value).Select(unit =>
        char.IsAsciiLetterOrDigit((char)unit) || ".-+:_/()*".Contains((char)unit) ? $"{(char)unit}" : Invariant($"%{unit:X2}")));
}
