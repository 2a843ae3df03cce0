using System.Text.Json;
using System.Text.RegularExpressions;
using LunaFsw.Tests.Cli;

namespace LunaFsw.SystemTests.Support;

/// <summary>Opens a page in headless Chromium and tells what the browser made of it.</summary>
internal static partial class Browser
{
    /// <summary>
    /// Takes the place of the page's own security policy, which would hide a flaw. Under this one an injected script
    /// runs, and every request is recorded and stopped.
    /// </summary>
    private const string Probe = """
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
        <script>
        const requests = [];
        addEventListener('securitypolicyviolation', event => requests.push(event.blockedURI));
        addEventListener('load', () => setTimeout(() => {
          const drawn = selector => [...document.querySelectorAll(selector)]
            .filter(part => part.getBoundingClientRect().width > 0);
          document.body.dataset.seen = encodeURIComponent(JSON.stringify({
            requests,
            title: document.title,
            scripts: document.scripts.length - 1,
            headings: drawn('h1, h2').map(part => part.textContent),
            chartWords: drawn('.chart text').map(part => part.textContent),
          }));
        }, 500));
        </script>
        """;

    private static readonly Tool Chromium = new(
        "chromium",
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--virtual-time-budget=5000",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ]);

    public static async Task<SeenPage> Open(string html)
    {
        using var scratch = new ScratchFolder();
        var probed = Policy().Replace(html, "").Replace("<head>", "<head>" + Probe, StringComparison.Ordinal);
        var page = scratch.Write("page.html", probed);
        var run = await Chromium.Run($"--user-data-dir={scratch.PathOf("profile")}", "--dump-dom", new Uri(page).AbsoluteUri);
        var seen = Seen().Match(run.Expect().Output);
        Assert.True(seen.Success, $"The page did not finish loading:\n{run.Error}");
        return JsonSerializer.Deserialize<SeenPage>(Uri.UnescapeDataString(seen.Groups[1].Value), JsonSerializerOptions.Web)!;
    }

    [GeneratedRegex("""<meta http-equiv="Content-Security-Policy"[^>]*>""")]
    private static partial Regex Policy();

    [GeneratedRegex("<body data-seen=\"([^\"]*)\"")]
    private static partial Regex Seen();
}

internal sealed record SeenPage(string[] Requests, string Title, int Scripts, string[] Headings, string[] ChartWords);
