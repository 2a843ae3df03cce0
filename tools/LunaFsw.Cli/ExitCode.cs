namespace LunaFsw.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>The command ran, and what it found is bad.</summary>
    public const int BadResult = 1;

    /// <summary>The command line, an input file or the place for the output is at fault.</summary>
    public const int BadInput = 2;

    /// <summary>As a shell reports Ctrl-C.</summary>
    public const int Interrupted = 130;
}
