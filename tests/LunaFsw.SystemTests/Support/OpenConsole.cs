using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Playwright;

namespace LunaFsw.SystemTests.Support;

/// <summary><c>luna console</c> as a process, with its page open in the machine's own Chromium.</summary>
internal sealed class OpenConsole(params string[] arguments) : IAsyncDisposable
{
    /// <summary>Only ends a hang; no test measures time.</summary>
    private const float PatienceMs = 60_000;

    private readonly Process _luna = Process.Start(
        new ProcessStartInfo(Tool.Luna.Program, [.. Tool.Luna.FirstArguments, "console", .. arguments]) { RedirectStandardOutput = true })!;

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Script errors, breaches of the security policy, and requests to anywhere else.</summary>
    public ConcurrentQueue<string> Troubles { get; } = [];

    /// <summary>Into the folder that LUNAFSW_SCREENSHOTS names, for a person to look at.</summary>
    public static async Task Photograph(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("LUNAFSW_SCREENSHOTS") is { Length: > 0 } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Join(folder, $"{name}.png") });
        }
    }

    public async Task<IPage> Page()
    {
        _playwright = await Playwright.CreateAsync();
        _browser = await _playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = OnPath("chromium"), Args = ["--enable-unsafe-swiftshader"] });
        var announced = await _luna.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMilliseconds(PatienceMs)) ?? "";
        Assert.StartsWith("console: http://127.0.0.1:", announced);
        var address = new Uri(announced["console: ".Length..]);
        var page = await _browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 720 } });
        page.SetDefaultTimeout(PatienceMs);
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        page.PageError += (_, error) => Troubles.Enqueue(error);
        page.Console += (_, message) => NoteIf(message.Type == "error", message.Text);
        page.Request += (_, request) =>
            NoteIf(!request.Url.StartsWith($"http://{address.Authority}/", StringComparison.Ordinal), request.Url);
        await page.GotoAsync(address.AbsoluteUri);
        return page;
    }

    public void Kill() => _luna.Kill();

    public async ValueTask DisposeAsync()
    {
        Kill();
        await _luna.WaitForExitAsync();
        _luna.Dispose();
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }

    private static string OnPath(string program) =>
        Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Select(folder => Path.Join(folder, program)).FirstOrDefault(File.Exists)
        ?? throw new InvalidOperationException($"The system tests need {program} on the PATH.");

    private void NoteIf(bool isTrouble, string trouble)
    {
        if (isTrouble)
        {
            Troubles.Enqueue(trouble);
        }
    }
}
