# The example driver, built against an installed vpanel: cmake -B build && cmake --build build
cmake_minimum_required(VERSION 3.13)
project(driver C)

find_package(vpanel 0.2 REQUIRED)

add_executable(driver driver.c main.c)
target_link_libraries(driver vpanel::vpanel)

add_executable(core_only core_only.c)
target_link_libraries(core_only vpanel::core)
