namespace MinPlus.Files;

internal static class SystemMessage
{
    /// <summary>The system's reason for a failure, without the path that .NET appends, to be set in a sentence of ours.</summary>
    public static string Of(Exception error) => error.Message.Split(" : '")[0].TrimEnd('.');
}
