using LunaFsw.SystemTests.Support;
using LunaFsw.Tests.Cli;
using static Microsoft.Playwright.Assertions;

namespace LunaFsw.SystemTests;

public sealed class ConsoleTests
{
    [Fact]
    public async Task ALogPlaysPausesAndSeeksWithItsNamesAsText()
    {
        using var scratch = new ScratchFolder();
        (await Tool.Luna.Run("sim", ShortHop.WriteTo(scratch, upM: 20), "--out", scratch.PathOf("out"))).Expect();
        await using var console = new OpenConsole(scratch.PathOf("out/flight.mcap"));
        var page = await console.Page();

        await Expect(page.Locator("#mission")).ToHaveTextAsync("<b>Hop</b>");
        await Expect(page.Locator("#commands")).ToBeHiddenAsync();
        await page.SelectOptionAsync("#rate", "16");
        await Expect(page.Locator("#link")).ToHaveTextAsync("log, paused");
        await Expect(page.Locator("#events")).ToContainTextAsync("mission-complete");

        await page.Locator("#seek").EvaluateAsync("seek => { seek.value = 14; seek.dispatchEvent(new Event('input')); }");
        await Expect(page.Locator("#clock")).ToHaveTextAsync("14.0 s");
        await Expect(page.Locator("#mode")).ToHaveTextAsync("flying");
        await Expect(page.Locator("#valves .open", new() { HasText = "isolation" })).ToBeVisibleAsync();
        await Expect(page.Locator("#events")).Not.ToContainTextAsync("mission-complete");
        await OpenConsole.Photograph(page, "playback");

        await page.SelectOptionAsync("#rate", "0.25");
        await page.ClickAsync("#pause");
        await Expect(page.Locator("#clock")).Not.ToHaveTextAsync("14.0 s");
        await page.ClickAsync("#pause");
        await Expect(page.Locator("#link")).ToHaveTextAsync("log, paused");
        Assert.Empty(console.Troubles);
    }
}
