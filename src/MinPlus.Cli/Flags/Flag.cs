using System.CommandLine;

namespace MinPlus.Cli.Flags;

/// <summary>An option with one value. Its text is read by our own parser, and a complaint about it names the flag.</summary>
internal sealed class Flag<T> : Option<string>
{
    private readonly Func<string, T> _parse;
    private readonly T _absent;

    public Flag(string name, string placeholder, string description, Func<string, T> parse, T absent)
        : base(name)
    {
        (HelpName, Description, _parse, _absent) = (placeholder, description, parse, absent);
    }

    public bool IsGiven(ParseResult arguments) => arguments.GetResult(this) is not null;

    public T Read(ParseResult arguments) => arguments.GetValue(this) is { } text ? Blame(() => _parse(text)) : _absent;

    /// <summary>Does something with the flag's value, and puts the flag's name before any complaint.</summary>
    public TResult Blame<TResult>(Func<TResult> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"{Name}: {error.Message}", error);
        }
    }
}
