using System.Text;
using LunaFsw.Signals;

namespace Hopper.Tests;

public sealed class LineRangefinderTests
{
    [Theory]
    [InlineData("012345*15\n", RangeStatus.Valid, 12.345, 0)]
    [InlineData("000000*00\n", RangeStatus.NoReturn, 0, 0)]
    [InlineData("012345*15", RangeStatus.Missing, 0, 0)]
    [InlineData("012346*15\n", RangeStatus.Missing, 0, 1)]
    [InlineData("012345*155\n", RangeStatus.Missing, 0, 1)]
    [InlineData("45*15\n002000*02\n", RangeStatus.Valid, 2, 1)]
    public void OnlyAWholeLineWithItsSumIsAReading(string bytes, RangeStatus status, double rangeM, long badFrames)
    {
        var driver = new LineRangefinder(new MemoryStream(Encoding.ASCII.GetBytes(bytes)));

        Assert.Equal(new(status, rangeM), driver.Read());
        Assert.Equal(badFrames, driver.BadFrames);
    }
}
