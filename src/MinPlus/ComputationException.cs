namespace MinPlus;

/// <summary>A run began but could not give a trustworthy result. The message names the reason.</summary>
/// <param name="message">What went wrong, and what to do about it.</param>
/// <param name="innerException">The underlying error, if any.</param>
public sealed class ComputationException(string message, Exception? innerException = null) : Exception(message, innerException);
