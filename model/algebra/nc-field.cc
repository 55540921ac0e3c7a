/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#include "nc-field.h"

#include "row-arithmetic.h"

#include <map>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>

namespace ns3::nc
{
namespace
{

uint32_t
SmallestFactor(uint32_t number)
{
    uint32_t factor = 2;
    while (number % factor != 0)
    {
        ++factor;
    }
    return factor;
}

/// @return a + scale * b, for polynomials over GF(p) written as numbers in base p
uint32_t
AddDigits(uint32_t a, uint32_t b, uint32_t scale, uint32_t p)
{
    uint32_t sum = 0;
    for (uint32_t place = 1; a > 0 || b > 0; place *= p, a /= p, b /= p)
    {
        sum += (a % p + scale * (b % p)) % p * place;
    }
    return sum;
}

/// @return the powers of the first candidate, a multiplier in \p times, that has q - 1 of them
template <typename Times>
std::vector<Element>
FindGenerator(uint32_t q, Times times)
{
    for (uint32_t candidate = 1;; ++candidate)
    {
        std::vector<Element> powers;
        uint32_t power = 1;
        do
        {
            powers.push_back(power);
            power = times(power, candidate);
        } while (power != 1 && powers.size() < q);
        if (powers.size() == q - 1)
        {
            return powers;
        }
    }
}

/// @return the powers of x modulo the first primitive polynomial x^m + rest
std::vector<Element>
PolynomialPowers(uint32_t q, uint32_t p)
{
    return FindGenerator(q, [=](uint32_t a, uint32_t rest) {
        return AddDigits(a * p % q, rest, p - a * p / q, p);
    });
}

/// @return the powers of the first generator y + c of GF(65536)
std::vector<Element>
TowerPowers()
{
    const Field& base = Field::Get(256);
    return FindGenerator(65536, [&](uint32_t a, uint32_t c) {
        const Element low = a & 255;
        const Element high = a >> 8;
        return (base.Multiply(low, c) ^ base.Multiply(high, TOWER_CONSTANT)) |
               (low ^ high ^ base.Multiply(high, c)) << 8;
    });
}

} // namespace

bool
Field::Exists(uint32_t order)
{
    if (order < 2 || order > 256)
    {
        return order == 65536;
    }
    const uint32_t p = SmallestFactor(order);
    while (order % p == 0)
    {
        order /= p;
    }
    return order == 1;
}

const Field&
Field::Get(uint32_t order)
{
    static std::recursive_mutex mutex;
    static std::map<uint32_t, std::unique_ptr<Field>> fields;
    if (!Exists(order))
    {
        throw std::invalid_argument("the size of a field must be a prime power up to 256, or "
                                    "65536, not " +
                                    std::to_string(order));
    }
    const std::lock_guard<std::recursive_mutex> lock(mutex);
    auto& field = fields[order];
    if (!field)
    {
        field.reset(new Field(order));
    }
    return *field;
}

Field::Field(uint32_t order)
    : m_order(order),
      m_characteristic(SmallestFactor(order)),
      m_logs(order)
{
    for (uint32_t i = 0; m_characteristic != 2 && i < order * order; ++i)
    {
        m_sums.push_back(AddDigits(i / order, i % order, 1, m_characteristic));
    }
    const auto powers = order == 65536 ? TowerPowers() : PolynomialPowers(order, m_characteristic);
    for (size_t i = 0; i < powers.size(); ++i)
    {
        m_logs[powers[i]] = i;
    }
    m_powers = powers;
    m_powers.insert(m_powers.end(), powers.begin(), powers.end());
}

bool
Field::CarriesPayloads() const
{
    return m_order == 2 || m_order == 4 || m_order == 16 || m_order == 256 || m_order == 65536;
}

} // namespace ns3::nc
