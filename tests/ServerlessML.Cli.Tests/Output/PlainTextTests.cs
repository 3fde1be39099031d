using ServerlessML.Cli.Output;

namespace ServerlessML.Cli.Tests.Output;

public class PlainTextTests
{
    [Theory]
    [InlineData("abc", "abc")]
    [InlineData("abcd", "abc...")]
    [InlineData("a😀b", "a😀...")]
    [InlineData("ab😀", "ab...")]
    public void A_text_is_shortened_between_characters(string text, string expected) =>
        Assert.Equal(expected, PlainText.Shorten(text, maxLength: 3));
}
