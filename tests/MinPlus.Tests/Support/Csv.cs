using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace MinPlus.Tests.Support;

/// <summary>Reads CSV with a parser that shares nothing with the product's.</summary>
internal static class Csv
{
    public static Dictionary<string, string>[] Rows(string text)
    {
        using var parser = new TextFieldParser(new StringReader(text)) { Delimiters = [","], CommentTokens = ["#"], TrimWhiteSpace = false };
        string[] header = parser.ReadFields() ?? [];
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } fields)
        {
            Assert.Equal(header.Length, fields.Length);
            rows.Add(header.Zip(fields).ToDictionary());
        }

        return [.. rows];
    }

    /// <summary>A decimal or a fraction.</summary>
    public static double Number(this Dictionary<string, string> row, string column) =>
        row[column].Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture)).Aggregate((top, bottom) => top / bottom);
}
