using System.Text.Json;
using LunaFsw.Cli;
using LunaFsw.Cli.Printing;

namespace LunaFsw.Tests.Cli;

/// <summary>One run of <c>luna</c>, in this process.</summary>
internal sealed record LunaRun(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public static LunaRun Of(params string[] args)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var exitCode = Luna.Run(args, new Terminal(output, error));
        return new(exitCode, output.ToString(), error.ToString());
    }

    public void AssertBadInput(string cause)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        Assert.Contains(cause, Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }
}
