namespace MinPlus;

/// <summary>A request was refused: bad text, a bad file, or a job past a stated limit. The message names the remedy.</summary>
/// <param name="message">What is wrong, and what to do about it.</param>
/// <param name="innerException">The underlying error, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
