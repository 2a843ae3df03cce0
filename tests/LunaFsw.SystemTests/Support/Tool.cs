using System.ComponentModel;
using System.Diagnostics;

namespace LunaFsw.SystemTests.Support;

/// <summary>A program to run as a process. Arguments go to it as they are, through no shell.</summary>
internal sealed record Tool(string Program, params string[] FirstArguments)
{
    public static Tool Luna { get; } = new("dotnet", Path.Join(AppContext.BaseDirectory, "luna.dll"));

    public string? WorkingFolder { get; init; }

    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>Only ends a hang; no test measures time.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Quoted, for a script that takes a command as one argument.</summary>
    public string ShellWords => string.Join(' ', FirstArguments.Prepend(Program).Select(word => $"'{word.Replace("'", @"'\''")}'"));

    public async Task<ToolResult> Run(params string[] arguments)
    {
        var command = string.Join(' ', [Program, .. FirstArguments, .. arguments]);
        using var process = Start(arguments);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        patience.CancelAfter(Patience);
        process.StandardInput.Close();
        try
        {
            var output = process.StandardOutput.ReadToEndAsync(patience.Token);
            var error = process.StandardError.ReadToEndAsync(patience.Token);
            await process.WaitForExitAsync(patience.Token);
            return new(command, process.ExitCode, await output, await error);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"Stopped before it ended: {command}");
        }
    }

    private Process Start(string[] arguments)
    {
        var start = new ProcessStartInfo(Program, [.. FirstArguments, .. arguments])
        {
            WorkingDirectory = WorkingFolder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception cause)
        {
            throw new InvalidOperationException($"The system tests need {Program} on the PATH.", cause);
        }
    }
}

internal sealed record ToolResult(string Command, int ExitCode, string Output, string Error)
{
    /// <summary>Fails the test, with all that the program said, on any other exit code.</summary>
    public ToolResult Expect(int exitCode = 0)
    {
        Assert.True(ExitCode == exitCode, $"{Command}\nexited with {ExitCode}, not {exitCode}:\n{Output}\n{Error}");
        return this;
    }
}
