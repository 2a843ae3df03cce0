using LunaFsw.Maths;
using LunaFsw.Missions.Toml;
using static LunaFsw.Tests.Missions.Samples;

namespace LunaFsw.Tests.Missions.Toml;

public sealed class TomlFileTests
{
    [Fact]
    public void Each_type_reads()
    {
        Assert.Equal(
            (-1000.0, 3, true, "a b", "red", new Vec3(1, 0.5, -2)),
            Read("x = -1_000\nn = 3.0\nb = true\n\"s\" = ' a b '\nc = 'RED'\nv = [1, 5e-1, -2,]"));
    }

    [Theory]
    [InlineData("x = nan", "1: x: nan is not a finite number")]
    [InlineData("x = -inf", "1: x: -inf is not a finite number")]
    [InlineData("x = 1e999", "1: x: 1e999 is not a finite number")]
    [InlineData("x = 0xFFFFFFFFFFFFFFFF", "1: x: 0xFFFFFFFFFFFFFFFF is out of range")]
    [InlineData("x = '1.5'", "1: x: '1.5' is text: remove the quotes;")]
    [InlineData("x = '1,5'", "1: x: '1,5' is text: remove the quotes and use a decimal point")]
    [InlineData("x = 2026-01-01", "1: x: a date or a time is not a number")]
    [InlineData("n = 1.5", "1: n: 1.5 is not a whole number")]
    [InlineData("b = 1", "1: b: 1 is neither; expected true or false")]
    [InlineData("s = 'abcdef'", "1: s: 'abcdef' is too long")]
    [InlineData("s = ' '", "1: s: ' ' is blank")]
    [InlineData("c = 'blue'", "1: c: 'blue' is not supported; expected \"red\" or \"green\"")]
    [InlineData("v = [1, 2]", "1: v: a list of 2 is not a vector")]
    [InlineData("v = [0,1, 0,1, 0,2]", "1: v: a list of 6 is too long (a decimal comma")]
    [InlineData("v = [\n1,\n2,\n99]", "4: v: 99 is out of range")]
    [InlineData("colour = 1", "1: colour: unknown key; the keys here are x, n, b, s, c, v")]
    [InlineData("x = 1\n\n'x' = 2", "3: x: already given on line 1")]
    [InlineData("[t]\n[t]", "2: t: already given on line 1")]
    [InlineData("[t]\n[[t]]", "2: t: already given on line 1")]
    [InlineData("n = 1\ns = \"\\u", "2: s: cannot read `\"\\u`: a backslash")]
    [InlineData("t = 1\nt.u = 2", "2: t: already given on line 1")]
    public void A_wrong_value_is_explained(string text, string expected) =>
        Assert.StartsWith("f:" + expected, ErrorOf(() => Read(text)));

    [Theory]
    [InlineData("x = 1,5", "decimal point")]
    [InlineData("v = [0,05, 0, 0]", "decimal point")]
    [InlineData("x = .5", "digits on both sides")]
    [InlineData("x = 5 m", "no unit")]
    [InlineData("x = −5", "typographic dash")]
    [InlineData("x =\u00A05", "U+00A0")]
    [InlineData("x =", "the value is missing")]
    [InlineData("x: 5", "key = value")]
    [InlineData("b = True", "lower case")]
    [InlineData("s = moon", "put text in quotes")]
    [InlineData("s = “moon”", "typographic quotes")]
    [InlineData("s = \"a\\moon\"", "'single quotes'")]
    [InlineData("s = \"C:\\Users\\me\"", "'single quotes'")]
    [InlineData("s = \"\\UFFFFFFFF\"", "'single quotes'")]
    [InlineData("# Zo\uFFFD", "lost a character")]
    [InlineData("[t", "write a header")]
    [InlineData("v = [1, 2, 3", "never closed")]
    [InlineData("t = { x = 1", "never closed")]
    [InlineData("s = \"\"\"moon", "never closed")]
    public void A_slip_of_syntax_gets_advice_on_its_own_line(string line, string advice)
    {
        var message = ErrorOf(() => Read($"n = 1\n{line}\n\n[later]\nkey = 1\n"));

        Assert.StartsWith("f:2: ", message);
        Assert.Contains(advice, message);
    }

    [Theory]
    [InlineData("x = ", "[", "")]
    [InlineData("x = ", "{a=", "")]
    [InlineData("", "a.", "a = 1")]
    [InlineData("[", "a.", "a]")]
    public void Deep_nesting_is_refused(string start, string level, string end)
    {
        var message = ErrorOf(() => Read("n = 1\n" + start + string.Concat(Enumerable.Repeat(level, 50_000)) + end));

        Assert.StartsWith("f:2: lists and tables nest deeper than the limit of 16", message);
    }

    private static (double?, int?, bool?, string?, string?, Vec3?) Read(string text) => TomlFile.Read("f", text, root => (
        root.OptionalNumber("x", Bounds.PlusOrMinus(1000)),
        root.OptionalWholeNumber("n", 0, 9),
        root.OptionalBool("b"),
        root.OptionalText("s", 5),
        root.OptionalChoice("c", "red", "green"),
        root.OptionalVector("v", Bounds.PlusOrMinus(9))));
}
