namespace LunaFsw.Simulation.Output;

/// <summary>Results cannot be written where they were asked for. The message is for the user.</summary>
internal sealed class OutputException(string path, Exception cause)
    : Exception($"{Describe(path, cause)} Give --out a place that you can write to.", cause)
{
    /// <summary>For a program, which has no --out.</summary>
    public IOException ForLibrary() => new(Describe(path, InnerException!), InnerException);

    public static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new OutputException(path, cause);
        }
    }

    private static string Describe(string path, Exception cause) => $"{path}: cannot write there. {cause.Message.TrimEnd('.')}.";
}
