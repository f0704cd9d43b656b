namespace MinPlus.Numerics;

internal static class Pair
{
    /// <summary>Does a run and its check, side by side if there is a second thread. An exception arrives unwrapped.</summary>
    public static (T Main, T Check) Run<T>(int threads, Func<T> main, Func<T> check)
    {
        if (threads < 2)
        {
            return (main(), check());
        }

        Task<T> other = Task.Run(check);
        try
        {
            return (main(), other.GetAwaiter().GetResult());
        }
        finally
        {
            ((Task)other).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
