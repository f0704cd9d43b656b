namespace MinPlus.Tests.Support;

/// <summary>Finds files in and beside the checkout.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>A path in the folder of the paper's own runs, which is not part of the project. Skips the test where it is absent.</summary>
    public static string Shared(string relative)
    {
        string path = Path.GetFullPath(Path.Join(Root, "..", "shared", relative));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relative} is absent.");
        return path;
    }

    /// <summary>The rows of a table of independently computed values.</summary>
    public static Dictionary<string, string>[] Reference(string name) =>
        Csv.Rows(File.ReadAllText(Path.Join(Root, "tests", "MinPlus.Tests", "Reference", name)));

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests run inside the checkout.")
        : File.Exists(Path.Join(folder.FullName, "MinPlus.slnx")) ? folder.FullName : FindRoot(folder.Parent);
}
