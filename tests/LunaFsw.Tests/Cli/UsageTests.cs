using LunaFsw.Cli.Printing;

namespace LunaFsw.Tests.Cli;

public class UsageTests
{
    [Theory]
    [InlineData("No command given. The commands are new, plan, sim")]
    [InlineData("'fly' is not a command", "fly")]
    [InlineData("MISSION is missing. See 'luna sim --help'", "sim")]
    [InlineData("MISSION is empty", "plan", "")]
    [InlineData("'b.toml'", "plan", "a.toml", "b.toml")]
    [InlineData("'--sed' is not an option", "sim", "--sed", "3", "a.toml")]
    [InlineData("'--sed' is not an option", "sim", "a.toml", "--sed", "3")]
    [InlineData("'--jsn' is not an option", "plan", "--jsn")]
    [InlineData("--seed needs a whole number", "sim", "a.toml", "--seed", "-1")]
    [InlineData("--seed needs a whole number", "sim", "a.toml", "--seed", "1.5")]
    [InlineData("--seed", "sim", "a.toml", "--seed")]
    [InlineData("--seed", "sim", "a.toml", "--seed", "1", "--seed", "2")]
    [InlineData("--out is empty", "sim", "a.toml", "--out", "")]
    [InlineData("--out", "sim", "a.toml", "--out", "--json")]
    [InlineData("no-such.toml", "plan", "no-such.toml", "--json")]
    [InlineData("@no-such.toml", "sim", "@no-such.toml")]
    public void A_mistake_gets_one_message_and_exit_code_2(string cause, params string[] args) =>
        LunaRun.Of(args).AssertBadInput(cause);

    [Theory]
    [InlineData("sim <MISSION>", "--help")]
    [InlineData("--disperse", "sim", "--help")]
    public void Help_is_no_mistake(string words, params string[] args)
    {
        var run = LunaRun.Of(args);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains(words, run.Output);
    }

    [Fact]
    public void A_name_cannot_drive_the_terminal()
    {
        using var output = new StringWriter { NewLine = "\n" };

        new Terminal(output, output).Line("é\u001b[2J\nlanded\u202e");

        Assert.StartsWith("é", output.ToString());
        Assert.DoesNotContain(output.ToString()[..^1], c => char.IsControl(c) || c == '\u202e');
    }
}
