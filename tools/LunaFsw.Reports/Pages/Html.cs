using System.Net;
using LunaFsw.Missions.Text;

namespace LunaFsw.Reports.Pages;

internal static class Html
{
    /// <summary>Safe in an element or a quoted attribute, of HTML or SVG.</summary>
    public static string Text(string text) => WebUtility.HtmlEncode(Printable.Escape(text));
}
