/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef NC_TEXT_FILE_H
#define NC_TEXT_FILE_H

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::nc
{

/// A line with content, which lives as long as its TextFile.
struct TextLine
{
    std::string_view text; ///< Never empty; without line end, trailing comment or outer spaces
    std::size_t number;    ///< As an editor counts, from 1
};

/**
 * The lines of a data file, whatever editor or spreadsheet saved it.
 *
 * Decodes UTF-8 and UTF-16, takes LF, CRLF and CR as line ends, and passes over comments and lines
 * that hold only blanks and separators. Bytes of a legacy code page pass through unchanged.
 */
class TextFile
{
  public:
    /**
     * @param name what messages call the file
     * @param bytes its contents
     * @throws std::runtime_error if they are not text
     */
    TextFile(std::string name, std::string bytes);

    /// @return the next line with content, or nothing at the end of the file
    std::optional<TextLine> Next();

    /**
     * @param line the line that the remark is about, or 0 for the whole file
     * @param remark what to say
     * @return the remark after the file and line, as Locate() puts it
     */
    std::string At(std::size_t line, const std::string& remark) const;

    /**
     * Refuse the file by throwing std::runtime_error.
     *
     * @param line the line at fault, or 0 for the whole file
     * @param cause what is wrong, and how to mend it
     */
    [[noreturn]] void Fail(std::size_t line, const std::string& cause) const;

  private:
    std::string m_name;      ///< What messages call the file
    std::string m_text;      ///< The decoded contents
    std::size_t m_offset{0}; ///< Where in m_text the next line starts
    std::size_t m_line{0};   ///< Lines passed so far, with or without content
};

/**
 * @param file a file or folder
 * @param line a line of it, or 0 for all of it
 * @param remark what to say
 * @return "file:line: remark", on one line whatever the parts hold
 */
std::string Locate(const std::string& file, std::size_t line, const std::string& remark);

/**
 * @param text anything that came from outside
 * @return the text with a space for each control character
 */
std::string OneLine(std::string_view text);

/**
 * @param text a cell or line to show in a message
 * @return its first few dozen characters, in quotes
 */
std::string Excerpt(std::string_view text);

/**
 * @param text a name or keyword
 * @return the text with ASCII capitals lowered, whatever the locale
 */
std::string LowerCase(std::string_view text);

} // namespace ns3::nc

#endif // NC_TEXT_FILE_H
